"""Changing the task order, which is how the paper's engineers steer First Fit."""

from bisect import bisect_left
from collections.abc import Callable, Sequence

from attrs import evolve, field, frozen

from ..errors import RefusedError
from ..events import differences
from ..events.plan import ListReordered
from ..hints import Message, Remedy
from ..model.precedence import descendants, reachable
from ..model.product import Product
from ..model.station import Station
from ..projection.balance import Balance, balance
from ..solving.instance.bitset import Totals
from ..wording import listing, name_tasks
from .arguments import known_tasks, task_ids
from .base import Decision
from .plan import destination, move, placed_line


@frozen
class MoveEarlier:
    """Move tasks, with all that must come before them, to the previous position."""

    tasks: Sequence[str] = field(converter=task_ids)

    def decide(self, product: Product) -> Decision:
        return _shift(product, self.tasks, -1)


@frozen
class MoveLater:
    """Move tasks, with all that must come after them, to the next position."""

    tasks: Sequence[str] = field(converter=task_ids)

    def decide(self, product: Product) -> Decision:
        return _shift(product, self.tasks, +1)


def _shift(product: Product, ids: Sequence[str], step: int) -> Decision:
    tasks = known_tasks(product, ids)
    line = placed_line(product)
    summary = f"Move {name_tasks(ids)} {'later' if step > 0 else 'earlier'}"
    target = _neighbouring_position(line, ids, step)
    for task in tasks:
        destination(product, task, Station(target))
    if product.homes:
        # Homes outrank the list, so only a change of plan can move a task.
        return move(line, tasks, Station(target), summary)

    block = {*ids, *reachable(product.successors if step > 0 else product.predecessors, ids)}

    def reordered(distance: int) -> Product:
        return evolve(product, order=_carry(product.order, block, ids, distance, step))

    def shortfall(distance: int) -> int:
        placed = balance(reordered(distance)).assignments
        return max((target - placed[task].position) * step for task in ids)

    whole_list = len(product.order)
    distance = bisect_left(range(whole_list), True, key=lambda tried: shortfall(tried) <= 0)
    if shortfall(distance):
        raise RefusedError(_obstacle(balance(reordered(distance)), ids, target, step))
    event = ListReordered(tuple(ids), product.order, reordered(distance).order)
    return Decision(summary, [event], "exact")


def _neighbouring_position(line: Balance, ids: Sequence[str], step: int) -> int:
    """The staffed position before all of the tasks, or after all of them."""
    held = [line.assignments[task].position for task in ids]
    staffed = {station.position for station in line.schedules}
    if step > 0:
        return min((at for at in staffed if at > max(held)), default=max(held) + 1)
    if min(held) == 1:
        raise RefusedError(f"Task {ids[held.index(1)]} is already at the first position.")
    return max((at for at in staffed if at < min(held)), default=min(held) - 1)


def _carry(
    order: Sequence[str], block: set[str], ids: Sequence[str], distance: int, step: int
) -> tuple[str, ...]:
    """The list, with the tasks moved `distance` places, taking along what they pass of `block`."""
    order = order[::step]
    cut = min(order.index(task) for task in ids) + distance + 1
    passed, rest = order[:cut], order[cut:]
    return (*sorted(passed, key=block.__contains__), *rest)[::step]


def _obstacle(line: Balance, ids: Sequence[str], target: int, step: int) -> str:
    product, placed = line.product, line.assignments
    task = max(ids, key=lambda each: (target - placed[each].position) * step)
    lands = placed[task]
    holding = [each for each in product.predecessors[task] if placed[each].position >= target]
    if (target - lands.position) * step < 0:
        cause = f"when its turn comes there is no room there, and it lands at {lands.station}"
    elif step > 0:
        cause = f"even when it is placed last, it fills a gap at {lands.station}"
    elif holding:
        where = listing(sorted({placed[each].station for each in holding}))
        cause = f"it must wait for {name_tasks(holding)}, which can be no earlier than {where}"
    else:
        cause = "even when it is placed first, limits and locks leave it no room there"
    return Message(
        f"Task {task} cannot reach position {target} by a new task order alone: {cause}. ",
        Remedy.MOVE_TASK(task, target),
    )


def _positional_weights(product: Product) -> dict[str, int]:
    # In steps, as adding up costs a pass for each binary digit.
    step = 1 if product.varies else product.time_step
    steps = {task: product.load(product.tasks[task]) // step for task in product.order}
    total = Totals([*steps.values()])
    return {task: steps[task] + total(mask) for task, mask, _ in descendants(product)}


SORT_RULES: dict[str, tuple[str, Callable[[Product], dict[str, int]]]] = {
    "weight": ("ranked positional weight", _positional_weights),
    "time": ("longest task first", lambda p: {task.id: p.load(task) for task in p.tasks.values()}),
    "successors": (
        "most successors",
        lambda p: {task: mask.bit_count() for task, mask, _ in descendants(p)},
    ),
}


@frozen
class SortList:
    """Sort the task order `by` "weight", "time" or "successors", and clear the plan."""

    by: str = "weight"

    def decide(self, product: Product) -> Decision:
        if self.by not in SORT_RULES:
            raise RefusedError(
                f"{self.by!r} is not a way to sort. There are {listing(SORT_RULES)}."
            )
        title, score = SORT_RULES[self.by]
        order = tuple(sorted(product.order, key=score(product).__getitem__, reverse=True))
        events = differences(product, evolve(product, order=order, homes={}, manual=False))
        notices = ["The plan is cleared, so that the task order decides."] if product.homes else []
        return Decision(f"Sort the tasks by {title}", events, "exact", notices=notices)
