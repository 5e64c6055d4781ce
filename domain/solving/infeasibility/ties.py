"""Groups and fixtures that no station or position can hold."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from ...constraints.requirements import Anchor, Tie
from ...model.precedence import find_path, spell_path
from ...model.task import SIDE_NAMES
from ..instance.instance import Instance
from ..instance.rules import StationSet
from .measures import WorkMeasure
from .proof import Proof, proof


def station_set_proofs(instance: Instance, measure: WorkMeasure) -> Iterator[Proof]:
    rules = instance.rules
    for tie in rules.fixtures:
        if rules.floor and tie.location > rules.floor.locations:
            yield proof(instance, [tie], f"the floor ends at location {rules.floor.locations}")
        if tie.side and instance.sides == 1:
            yield proof(instance, [tie], "the line has only one side")
    for each in rules.station_sets:
        work, copies = measure.total(each.tasks), measure.copies(each.tasks)
        if measure.exceeds(work, copies):
            total = f"tasks total {measure.too_long(work, copies)}"
            yield proof(instance, each.ties, f"{'their' if each.ties[1:] else 'its'} {total}")
        if len(sides := _sides(instance, each)) > 1:
            yield proof(instance, each.ties, f"{sides['L']}, but {sides['R']}")


def block_proofs(instance: Instance, measure: WorkMeasure) -> Iterator[Proof]:
    """Ties pull the tasks that come between their members into the same position."""
    for block, ties in tied_blocks(instance):
        places = {a.position: a for a in instance.rules.anchors if a.task in block}
        if len({tie.location for tie in ties} - {0}) > 1:
            yield _against_the_floor(instance, ties)
        elif len(places) > 1:
            reason = f"{instance.name(a.task for a in places.values())} must share a position"
            yield proof(instance, [*ties, *places.values()], reason)
        elif excess := _excess(instance, measure, block):
            yield proof(
                instance, ties, f"{instance.name(block)} must share a position, and {excess}"
            )


def tied_blocks(instance: Instance) -> Iterator[tuple[tuple[int, ...], list[Tie]]]:
    """The blocks that hold ties, each with its ties."""
    for block in instance.rules.blocks if instance.rules.lags else ():
        if ties := instance.rules.ties_in(block):
            yield block, ties


def _sides(instance: Instance, together: StationSet) -> dict[str, str]:
    """The sides that the set's worker has to be on, each with a reason."""
    rules = instance.rules
    sided = [task for task in together.tasks if instance.workers[task] == 1]
    if instance.sides == 1 or not sided:
        return {}
    holds: list[Anchor | Tie] = [*(a for a in rules.anchors if a.task in sided), *together.ties]
    found = {}
    for hold in holds:
        if hold.side:
            name = rules.sources[hold].name(instance.product)
            found[hold.side] = f"{name} is on the {'left' if hold.side == 'L' else 'right'}"
    for task in sided:
        if (side := rules.task_sides[task]) != "E":
            found[side] = f"{instance.name([task])} is done on the {SIDE_NAMES[side]}"
    return found


def _against_the_floor(instance: Instance, ties: Sequence[Tie]) -> Proof:
    ids, successors = instance.ids, instance.product.successors
    for early, late in combinations([tie for tie in instance.rules.fixtures if tie in ties], 2):
        paths = (find_path(successors, ids[a], ids[b]) for a in late.tasks for b in early.tasks)
        if early.location < late.location and (path := next(filter(None, paths), None)):
            against = f"{spell_path(path)} runs against the order of the floor"
            return proof(
                instance, [early, late], against if path[1:] else f"task {path[0]} is in both"
            )
    return proof(instance, ties, "their tasks cannot follow the order of the floor")


def _excess(instance: Instance, measure: WorkMeasure, block: tuple[int, ...]) -> str | None:
    """Why one position cannot hold these tasks."""
    times, copies = measure.times, measure.copies(block)
    if instance.product.cycle is None:
        return None
    work = sum(times[task] * instance.workers[task] for task in block)
    if work > instance.sides * measure.room(copies):
        both = " gives two workers" if copies == 1 else " on each side"
        return f"they total {measure.too_long(work, copies)}{both * (instance.sides == 2)}"

    finish: dict[int, int] = {}
    for task in block:
        earlier = (finish.get(before, 0) for before in instance.network.predecessors[task])
        finish[task] = max(earlier, default=0) + times[task]
    if measure.is_timed and measure.exceeds(chain := max(finish.values()), copies):
        return f"their precedences take {measure.too_long(chain, copies)}"

    for side, name in (("L", "left"), ("R", "right")):
        here = {task for task in block if instance.rules.task_sides[task] in (side, "B")}
        for each in instance.rules.station_sets:
            if each.tasks[0] in finish and side in _sides(instance, each):
                here.update(each.tasks)
        if measure.exceeds(work := measure.total(here), copies):
            return f"those on the {name} total {measure.too_long(work, copies)}"
    return None
