"""Groups and fixtures that no station or position can hold."""

from collections.abc import Iterator, Sequence

from ...constraints.base import Problem
from ...model.precedence import find_path, spell_path
from ...model.product import Product
from ...model.task import SIDE_NAMES
from ...wording import name_tasks
from ..instance.ties import Bundle, Tie, Ties
from .anchors import Anchor, conflict


def bundle_conflicts(ties: Ties, locks: Sequence[Anchor]) -> Iterator[Problem]:
    product = ties.product
    for tie in ties.fixtures:
        if product.floor and (tie.location or 0) > product.floor:
            yield conflict("fixture", [tie], f"the floor ends at location {product.floor}")
        if tie.side and product.sides == 1:
            yield conflict("fixture", [tie], "the line has only one side")
    for bundle in ties.bundles:
        work = sum(product.tasks[task].time for task in bundle.tasks)
        if product.cycle and work > product.cycle:
            reason = (
                f"{'its' if len(bundle.ties) == 1 else 'their'} tasks total {product.spell(work)}, "
                f"more than the cycle time of {product.spell(product.cycle)}"
            )
            yield conflict(_kind(bundle.ties), bundle.ties, reason)
        sides = _sides(product, bundle, locks)
        if len(sides) > 1:
            reason = f"{sides['L']}, but {sides['R']}"
            yield conflict(_kind(bundle.ties), bundle.ties, reason)


def block_conflicts(ties: Ties, locks: Sequence[Anchor]) -> Iterator[Problem]:
    """Ties pull the tasks that come between their members into the same position."""
    if not ties.links:
        return
    product = ties.product
    block_of = {task: block for block in ties.blocks for task in block}
    inside: dict[tuple[str, ...], list[Tie]] = {}
    for tie in ties.all:
        inside.setdefault(block_of[tie.tasks[0]], []).append(tie)
    for block, causes in inside.items():
        places = {lock.position: lock for lock in locks if block_of[lock.task] is block}
        if len({tie.location for tie in causes} - {None}) > 1:
            yield _against_the_floor(product, causes)
        elif len(places) > 1:
            reason = f"{name_tasks(lock.task for lock in places.values())} must share a position"
            yield conflict(_kind(causes), [*causes, *places.values()], reason)
        elif excess := _excess(ties, block, locks):
            reason = f"{name_tasks(block)} must share a position, and {excess}"
            yield conflict(_kind(causes), causes, reason)


def _kind(ties: Sequence[Tie]) -> str:
    return "fixture" if any(tie.location for tie in ties) else "group"


def _sides(product: Product, bundle: Bundle, locks: Sequence[Anchor]) -> dict[str, str]:
    """The sides that the bundle's worker has to be on, each with a reason."""
    sided = [product.tasks[task] for task in bundle.tasks if product.tasks[task].side != "B"]
    if product.sides == 1 or not sided:
        return {}
    holds: list[Anchor | Tie] = [lock for lock in locks if product.tasks[lock.task] in sided]
    found = {
        hold.side: f"{hold.name} is on the {SIDE_NAMES['L' if hold.side == 'L' else 'R']}"
        for hold in [*holds, *bundle.ties]
        if hold.side
    }
    for task in sided:
        if task.side != "E":
            found[task.side] = f"task {task.id} is done on the {SIDE_NAMES[task.side]}"
    return found


def _against_the_floor(product: Product, causes: Sequence[Tie]) -> Problem:
    fixtures = [tie for tie in causes if tie.location]
    for early in fixtures:
        for late in fixtures:
            if (early.location or 0) < (late.location or 0):
                paths = (
                    find_path(product.successors, a, b) for a in late.tasks for b in early.tasks
                )
                if path := next(filter(None, paths), None):
                    reason = (
                        f"{spell_path(path)} runs against the order of the floor"
                        if len(path) > 1
                        else f"task {path[0]} is in both"
                    )
                    return conflict("fixture", [early, late], reason)
    return conflict("fixture", causes, "their tasks cannot follow the order of the floor")


def _excess(ties: Ties, block: tuple[str, ...], locks: Sequence[Anchor]) -> str | None:
    """Why one position cannot hold these tasks."""
    product, cycle = ties.product, ties.product.cycle
    if cycle is None:
        return None
    tasks = [product.tasks[task] for task in block]
    too_long = f"more than the cycle time of {product.spell(cycle)}"
    work = sum(task.time * (2 if task.side == "B" else 1) for task in tasks)
    if work > product.sides * cycle:
        workers = "" if product.sides == 1 else " gives two workers"
        return f"they total {product.spell(work)}, {too_long}{workers}"

    finish: dict[str, int] = {}
    for task in tasks:
        earlier = (finish.get(before, 0) for before in product.predecessors[task.id])
        finish[task.id] = max(earlier, default=0) + task.time
    if (chain := max(finish.values())) > cycle:
        return f"their precedences take {product.spell(chain)}, {too_long}"

    for side, name in (("L", "left"), ("R", "right")):
        here = {task.id for task in tasks if task.side in (side, "B")}
        for bundle in ties.bundles:
            if bundle.tasks[0] in finish and side in _sides(product, bundle, locks):
                here.update(bundle.tasks)
        if (work := sum(product.tasks[task].time for task in here)) > cycle:
            return f"those on the {name} total {product.spell(work)}, {too_long}"
    return None
