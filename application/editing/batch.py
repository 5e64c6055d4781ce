"""Several edits as one change."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

from ...domain.commands.base import Command, Decision, Demand
from ...domain.commands.constraints import LockTask
from ...domain.commands.listing import MoveEarlier, MoveLater, SortList
from ...domain.commands.plan import ClearPlan, KeepPlan, MakeManual, MoveTasks, RepairPlan
from ...domain.commands.table import name_edit
from ...domain.errors import RefusedError
from ...domain.events import differences, evolve
from ...domain.hints import Message
from ...domain.model.places import place, station_for
from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from ...domain.solving.goal import Optimizer
from ...domain.solving.infeasibility import why_infeasible
from ...domain.wording import listing, name_tasks
from .proposal import Proposal
from .settling import settle

_STRICTNESS: tuple[Demand, ...] = ("exact", "fact", "constraint", "plan")


class _Decided(NamedTuple):
    label: str
    decision: Decision
    pins: Mapping[str, Station]
    """Where this edit and those before it have sent tasks."""


def settle_batch(before: Balance, commands: Sequence[Command], optimizer: Optimizer) -> Proposal:
    """Decide each edit on what those before it leave, then fit the line to their net effect."""
    if not commands:
        raise RefusedError("The list of edits is empty.")
    if len(commands) == 1:
        with _blaming(name_edit(1, type(commands[0]).__name__)):
            return settle(before, commands[0].decide(before.product), "edit", optimizer)
    product, pins, cleared = before.product, dict[str, Station](), False
    edits: list[_Decided] = []
    for number, command in enumerate(commands, 1):
        if _reads_line(command):
            product = _settle_net(before, product, edits, optimizer).after.product
        label = name_edit(number, type(command).__name__)
        with _blaming(label):
            decision = command.decide(product)
            sides, product = product.sides, evolve(product, decision.events)
            if isinstance(command, ClearPlan | SortList) or product.sides != sides:
                pins, cleared = {}, True
            pins = {} if product.manual else _pins_after(pins, command, decision, product)
            _pinned(product, pins)  # A task's new side may rule out where it was sent.
        edits.append(_Decided(label, decision, pins))
    proposal = _settle_net(before, product, edits, optimizer)
    after = proposal.after.product
    events = differences(before.product, after)
    named = [task for event in events if not event.arranges for task in event.tasks]
    subject = f" to {name_tasks(dict.fromkeys([*named, *pins]))}" if named or pins else ""
    notices: list[str] = [
        Message(f"{edit.label}: ", text) for edit in edits for text in edit.decision.notices
    ]
    if cleared and after.homes and not (product.homes or pins):
        notices.append("The plan was cleared, but it takes a new one to hold the other edits.")
    return proposal._replace(
        summary=f"Apply {len(edits):,} edits{subject}",
        events=events,
        notices=(*notices, *proposal.notices),
        critical=any(edit.decision.critical for edit in edits),
    )


def _reads_line(command: Command) -> bool:
    """Whether it depends on where tasks stand, which is unknown while a repair is due."""
    if isinstance(command, LockTask):
        return command.station is None
    if isinstance(command, MoveTasks):
        return command.before is not None
    return isinstance(command, MoveEarlier | MoveLater | KeepPlan | MakeManual | RepairPlan)


def _pins_after(
    pins: Mapping[str, Station], command: Command, decision: Decision, product: Product
) -> dict[str, Station]:
    sent = decision.pinned
    if isinstance(command, MoveTasks):
        # Its decision pins nothing if the tasks are there already, yet the repair may move them.
        sent = dict.fromkeys(command.tasks, place(product, command.station))
    locked = command.task if isinstance(command, LockTask) else None
    kept = {task: at for task, at in pins.items() if task in product.tasks and task != locked}
    return {**kept, **sent}


def _pinned(product: Product, pins: Mapping[str, Station]) -> dict[str, Station]:
    return {task: station_for(product, product.tasks[task], at) for task, at in pins.items()}


def _settle_net(
    before: Balance, product: Product, edits: Sequence[_Decided], optimizer: Optimizer
) -> Proposal:
    events = differences(before.product, product)
    pinned = _pinned(product, edits[-1].pins if edits else {})
    if not events and all(before.has_at(*pin) for pin in pinned.items()):
        pinned = {}
    demands: list[Demand] = ["plan" if pinned else "exact"]
    demands += [edit.decision.demand for edit in edits if edit.decision.events]
    demand = max(demands, key=_STRICTNESS.index)
    decision = Decision("Apply the edits together", events, demand, pinned)
    try:
        return settle(before, decision, "edit", optimizer)
    except RefusedError as error:
        raise RefusedError(f"{_culprits(before.product, edits)}: ", error.message) from error


def _culprits(start: Product, edits: Sequence[_Decided]) -> str:
    """The edit that makes the line provably infeasible, or else those that make demands."""

    def causes(done: int) -> set[str]:
        events = chain.from_iterable(edit.decision.events for edit in edits[:done])
        product = evolve(start, events)
        pinned = _pinned(product, edits[done - 1].pins if done else {})
        return {found.message for found in why_infeasible(product, pinned)}

    if fresh := causes(len(edits)) - causes(0):
        first = bisect_left(range(len(edits)), True, key=lambda at: bool(fresh & causes(at + 1)))
        return edits[first].label
    demanding = [edit for edit in edits if edit.decision.demand in ("constraint", "plan")]
    return listing(edit.label for edit in demanding or edits)


@contextmanager
def _blaming(label: str) -> Iterator[None]:
    try:
        yield
    except RefusedError as error:
        raise RefusedError(f"{label}: ", error.message) from error
