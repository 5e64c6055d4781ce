"""Adding, editing and removing tasks and their parts."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from attrs import asdict, evolve, field, frozen

from ..constraints.registry import without_tasks
from ..errors import RefusedError
from ..events import describe, differences
from ..model.amounts import NumberInput
from ..model.fields import parse_fields
from ..model.precedence import reachable
from ..model.product import Product
from ..model.task import Part, Task, parse_quantity
from ..model.times import TimeInput
from ..text import check_label, check_text
from ..wording import listing, shorten
from .arguments import adopt_unit, by_model, new_task_id, task_ids
from .base import Decision


@frozen
class AddTask:
    """Add a task at the end of the list. `after` names its predecessors.

    `times` gives a model another time, or 0 to skip the task. `value` is a class of value or a
    split, such as "value-adding=20, waste=4".
    """

    task: str
    time: TimeInput
    name: str = ""
    description: str = ""
    side: str = "E"
    after: Sequence[str] = field(default=(), converter=task_ids)
    times: Mapping[str, TimeInput | None] | None = None
    rate: NumberInput | None = None
    spread: TimeInput | None = None
    needs: Sequence[str] | None = None
    value: str | None = None
    attributes: Mapping[str, NumberInput | None] | None = None

    def decide(self, product: Product) -> Decision:
        task_id, timed = new_task_id(product, self.task), adopt_unit(product, self.time)
        task = _edited(timed, Task(task_id, 0), self)
        arcs = {(product.task(before).id, task_id) for before in self.after}
        wanted = evolve(
            _with_task(timed, task),
            order=(*product.order, task_id),
            precedences=product.precedences | arcs,
        )
        return Decision(
            f"Add task {task_id} ({timed.spell(task.time)})", differences(product, wanted)
        )


@frozen
class EditTask:
    """Change a task. Fields left as None keep their value.

    `times` and `attributes` change only the entries that they name, and None removes one. `needs`
    replaces the list. "none" removes the spread, the value or the needs.
    """

    task: str
    time: TimeInput | None = None
    name: str | None = None
    description: str | None = None
    side: str | None = None
    times: Mapping[str, TimeInput | None] | None = None
    rate: NumberInput | None = None
    spread: TimeInput | None = None
    needs: Sequence[str] | None = None
    value: str | None = None
    attributes: Mapping[str, NumberInput | None] | None = None

    def decide(self, product: Product) -> Decision:
        old = product.task(self.task)
        task = _edited(product, old, self)
        events = differences(product, _with_task(product, task))
        summary = "; ".join(shorten(words, 120) for words in describe(events, product.unit))
        is_retimed = task.time != old.time or not old.times.items() <= task.times.items()
        notices = []
        if task.time != old.time and task.times and self.times is None:
            notices.append(f"Its own times for {listing(sorted(task.times))} stay as they were.")
        return Decision(summary, events, notices=notices, critical=is_retimed)


@frozen
class RemoveTask:
    """Remove a task, keeping the order that it implied between its neighbours."""

    task: str

    def decide(self, product: Product) -> Decision:
        task = product.task(self.task).id
        rest = without_tasks(product, {task})
        bridges = _bridges(rest, product.predecessors[task], product.successors[task])
        wanted = evolve(rest, precedences=rest.precedences.union(bridges))
        notices = []
        if bridges:
            arcs = listing(f"{before} → {after}" for before, after in bridges)
            notices.append(f"The order that task {task} implied is kept: added {arcs}.")
        events = differences(product, wanted)
        return Decision(f"Remove task {task}", events, notices=notices, critical=True)


@frozen
class AddPart:
    """Add a part to a task, or set its quantity if the task has it already."""

    task: str
    name: str
    number: str = ""
    quantity: str | int | float | Decimal = 1

    def decide(self, product: Product) -> Decision:
        task = product.task(self.task)
        part = Part(
            check_label(self.name, "part's name"),
            check_text(self.number, "stock number").strip(),
            parse_quantity(self.quantity),
        )
        namesakes = [other for other in task.parts if other.name == part.name]
        if not part.number and len(namesakes) == 1:
            part = evolve(part, number=namesakes[0].number)
        parts = [*(other for other in task.parts if other.key != part.key), part]
        events = differences(product, _with_task(product, evolve(task, parts=parts)))
        return Decision(f"Task {task.id} uses {part}", events)


@frozen
class RemovePart:
    """Remove a part from a task."""

    task: str
    part: str
    """A name, a stock number, or both as `name (number)`."""

    def decide(self, product: Product) -> Decision:
        task = product.task(self.task)
        found = [part for part in task.parts if self.part == part.label] or [
            part for part in task.parts if self.part in part.key
        ]
        if len(found) != 1:
            labels = listing(repr(part.label) for part in found or task.parts) or "none"
            fault = "more than one" if found else "no"
            raise RefusedError(f"Task {task.id} has {fault} part {self.part!r}. It has {labels}.")
        parts = [part for part in task.parts if part != found[0]]
        events = differences(product, _with_task(product, evolve(task, parts=parts)))
        return Decision(f"Remove part {found[0].label} from task {task.id}", events, critical=True)


def _edited(product: Product, task: Task, command: AddTask | EditTask) -> Task:
    stated = {n: value for n, value in asdict(command, recurse=False).items() if value is not None}
    times = by_model(product, stated.pop("times", {}))
    attributes = {name.strip(): value for name, value in stated.pop("attributes", {}).items()}
    stated["times"] = {name: time for name, time in times.items() if not _is_none(time)}
    stated["attributes"] = {name: value for name, value in attributes.items() if value is not None}
    if "needs" in stated:
        stated["needs"] = [need for need in task_ids(stated["needs"]) if not _is_none(need)]
    if "spread" in stated and _is_none(stated["spread"]):
        del stated["spread"]
        task = evolve(task, spread=None)
    fields = parse_fields(stated, product.unit)
    for name, named in (("times", times), ("attributes", attributes)):
        fields[name] |= {k: v for k, v in getattr(task, name).items() if k not in named}
    return evolve(task, **fields)


def _is_none(value: object) -> bool:
    return str(value).strip().lower() in ("", "none")


def _with_task(product: Product, task: Task) -> Product:
    return evolve(product, tasks={**product.tasks, task.id: task})


def _bridges(rest: Product, before: Sequence[str], after: Sequence[str]) -> list[tuple[str, str]]:
    """The fewest arcs that keep every task of `before` ahead of every task of `after`."""
    ancestors, descendants = reachable(rest.predecessors, before), reachable(rest.successors, after)
    arcs = []
    for first in before:
        if first not in ancestors:
            implied = descendants | reachable(rest.successors, [first])
            arcs += [(first, second) for second in after if second not in implied]
    return arcs
