"""Merging manual lines. Their stations and their order are meant, and no repair can redo them."""

from collections.abc import Collection, Iterator, Sequence

from attrs import evolve

from ..events import Event
from ..events.base import Fact
from ..events.line import ManualChanged, SidesChanged
from ..events.plan import HomeChanged, ListReordered
from ..model.product import Product
from .conflict import Conflict


def rival_lines(
    ours: Product, theirs: Product, mine: Sequence[Event], incoming: Sequence[Event]
) -> Conflict | None:
    """A manual line cannot be blended with one of another kind: one of them stands whole."""
    is_alike = ours.manual == theirs.manual and ours.sides == theirs.sides
    if is_alike or not (ours.manual or theirs.manual):
        return None
    shared = ours.tasks.keys() & theirs.tasks.keys()

    def layout(events: Sequence[Event]) -> tuple[Event, ...]:
        return tuple(
            event
            for event in events
            if isinstance(event, ManualChanged | SidesChanged)
            or (event.arranges and shared.issuperset(event.tasks))
        )

    own, other = layout(mine), layout(incoming)
    subject = "One line is manual, and the other was laid out in another way"
    return Conflict(subject, own, other, is_whole_line=True) if own and other else None


def merge_by_hand(
    base: Product,
    ours: Product,
    theirs: Product,
    merged: Product,
    blocked: Collection[Fact],
    conceded: Collection[Conflict],
) -> tuple[Product, tuple[Conflict, ...]]:
    """`merged`, which has our arrangement, with each of their moves that meets none of ours, or
    to which ours is `conceded`."""
    conflicts, arrivals = [], []
    for task in (task for task in theirs.order if task in merged.tasks):
        was, own, other = (side.homes.get(task) for side in (base, ours, theirs))
        move = HomeChanged(task, was, other)
        if other in (None, was, own) or move.fact in blocked:
            continue
        conflict = Conflict("Both moved a task", (HomeChanged(task, was, own),), (move,))
        if own in (None, was) or conflict in conceded:
            arrivals.append(task)
        else:
            conflicts.append(conflict)
    order = list(merged.order)
    for position, own_order, other_order in _reordered(ours, theirs):
        stayers = (task for task in base.order if base.homes.get(task) == ours.homes.get(task))
        was_order = tuple(task for task in stayers if task in own_order)
        reordering = ListReordered(other_order, was_order, other_order)
        if other_order == was_order or reordering.fact in blocked:
            continue
        subject = f"Both changed the order of the tasks at position {position}"
        mine = ListReordered(own_order, was_order, own_order)
        conflict = Conflict(subject, (mine,), (reordering,))
        if own_order == was_order or conflict in conceded:
            turns = iter(other_order)
            order = [next(turns) if task in own_order else task for task in order]
        else:
            conflicts.append(conflict)
    homes = {**merged.homes, **{task: theirs.homes[task] for task in arrivals}}
    merged = evolve(merged, homes=homes, order=tuple(order))
    return _with_arrivals(merged, theirs, arrivals), tuple(conflicts)


def _reordered(
    ours: Product, theirs: Product
) -> Iterator[tuple[int, tuple[str, ...], tuple[str, ...]]]:
    """Each position at which the two do the tasks that both have there in different orders."""
    own: dict[int, list[str]] = {}
    for task in ours.order:
        if (home := ours.homes.get(task)) and home == theirs.homes.get(task):
            own.setdefault(home.position, []).append(task)
    for position, tasks in sorted(own.items()):
        if tasks != (other := sorted(tasks, key=theirs.rank.__getitem__)):
            yield position, tuple(tasks), tuple(other)


def _with_arrivals(merged: Product, theirs: Product, arrivals: Sequence[str]) -> Product:
    """Each comes just after the task that it follows at its position on their line, or first."""
    position = {task: at.position for task, at in merged.homes.items() if task in merged.tasks}
    waiting = set(arrivals)
    order = [task for task in merged.order if task not in waiting]
    last: dict[int, str] = {}
    for task in theirs.order:
        if task not in theirs.homes or (at := theirs.homes[task].position) != position.get(task):
            continue
        if task in waiting:
            later = (index for index, each in enumerate(order) if position.get(each, 0) >= at)
            order.insert(order.index(last[at]) + 1 if at in last else next(later, len(order)), task)
        last[at] = task
    return evolve(merged, order=tuple(order))
