"""Settling each conflict of a merge for a side of its own.

Where their side is chosen, ours takes back what it did, and the two are merged again. So all that
follows from a choice is worked out as in any merge. The result is then checked against each choice.
"""

from collections.abc import Sequence

from ..constraints.registry import without_tasks
from ..errors import RefusedError
from ..events import Event, differences, evolve, invert
from ..events.base import Fact
from ..events.models import ModelChanged
from ..events.tasks import TaskRemoved
from ..model.precedence import find_loop, spell_path
from ..model.product import Product
from ..wording import listing
from .conflict import Conflict
from .merge import Base, Merge, Preference, keep_implied_order, merge


def merge_as_chosen(
    common: Base, ours: Product, theirs: Product, sides: Sequence[Preference]
) -> Merge:
    """`sides` has one for each conflict that `merge` finds, in its order."""
    pure = {side: merge(common, ours, theirs, side) for side in ("ours", "theirs")}
    base, conflicts = common.product, pure["ours"].conflicts
    chosen = list(zip(conflicts, sides, strict=True))
    conceded = [conflict for conflict, side in chosen if side == "theirs"]
    held = [conflict for conflict, side in chosen if side == "ours"]
    # A task that we keep must stay even if its one use was a link to a task that we give up.
    given_up = {fact for conflict in conceded for fact in conflict.facts}
    spared = [
        each.mirrored
        for each in held
        if each.facts & given_up and any(isinstance(event, TaskRemoved) for event in each.theirs)
    ]
    own, other = _withdrawn(base, ours, conceded), _withdrawn(base, theirs, spared)
    again = merge(common, own, other, conceded=conceded)
    product = keep_implied_order(again.product, ours, base)
    faults = [each.subject for each in again.conflicts if not each.is_among(held)]
    if not faults and (loop := find_loop(product.precedences)):
        faults.append(f"Together they make the loop {spell_path(loop)}")
    if faults:
        raise _refusal(". ".join(faults))
    unlike = {side: _unlike(product, merged.product) for side, merged in pure.items()}
    unmet = [
        str(number)
        for number, (conflict, side) in enumerate(chosen, 1)
        if conflict.facts & unlike[side] or (side == "theirs" and conflict in again.conflicts)
    ]
    if unmet:
        raise _refusal(
            f"Others overrule the choice for conflict{'s' * bool(unmet[1:])} {listing(unmet)}"
        )
    return again._replace(product=product, conflicts=conflicts)


def _withdrawn(base: Product, ours: Product, conceded: Sequence[Conflict]) -> Product:
    """One side, less what it did in these conflicts. Moves by hand are left to `merge_by_hand`."""
    events: list[Event] = []
    for conflict in (each for each in conceded if not each.arranges):
        # A model that both dropped is in conflict until both give it the same heir.
        heirs = (e for e in conflict.theirs if isinstance(e, ModelChanged) and e.old is None)
        events += (*invert(conflict.ours), *heirs)
    product = evolve(ours, events)
    if any(each.is_whole_line for each in conceded):
        product = evolve(product, invert([e for e in differences(base, product) if e.arranges]))
    return without_tasks(product, {*base.tasks, *ours.tasks} - {*product.tasks})


def _unlike(product: Product, wanted: Product) -> set[Fact]:
    """A link or a group goes with any of its tasks, so it is for that task's conflict to decide."""
    shared = product.tasks.keys() & wanted.tasks.keys()
    return {
        event.fact
        for event in differences(product, wanted)
        if not event.arranges and (shared.issuperset(event.tasks) or len(event.tasks) == 1)
    }


def _refusal(cause: str) -> RefusedError:
    return RefusedError(
        f"These choices do not go together. {cause}. Nothing was stored. Settle the conflicts "
        "that bear on each other for one side."
    )
