"""Settling each conflict of a merge for a side of its own.

Where their side is chosen, ours takes back what it did, and the two are merged again. So all that
follows from a choice is worked out as in any merge. The result is then checked against each choice.
"""

from collections.abc import Sequence

from ..constraints.registry import without_tasks
from ..errors import RefusedError
from ..events import differences, evolve, invert
from ..events.models import ModelChanged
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
    conflicts = pure["ours"].conflicts
    chosen = list(zip(conflicts, sides, strict=True))
    conceded = [conflict for conflict, side in chosen if side == "theirs"]
    held = [conflict for conflict, side in chosen if side == "ours"]
    again = merge(common, _withdrawn(common.product, ours, conceded), theirs, conceded=conceded)
    product = keep_implied_order(again.product, ours, common.product)
    faults = [each.subject for each in again.conflicts if not _is_among(each, held)]
    if not faults and (loop := find_loop(product.precedences)):
        faults.append(f"Together they make the loop {spell_path(loop)}")
    if faults:
        raise _refusal(". ".join(faults))
    unmet = [
        str(number)
        for number, (conflict, side) in enumerate(chosen, 1)
        if (side == "theirs" and conflict in again.conflicts)
        or not _agree(product, pure[side].product, conflict)
    ]
    if unmet:
        raise _refusal(
            f"Others overrule the choice for conflict{'s' * bool(unmet[1:])} {listing(unmet)}"
        )
    return again._replace(product=product, conflicts=conflicts)


def _withdrawn(base: Product, ours: Product, conceded: Sequence[Conflict]) -> Product:
    """Ours, less what it did in these conflicts. Moves by hand are left to `merge_by_hand`."""
    product = ours
    for conflict in (each for each in conceded if not each.arranges):
        # A model that both dropped is in conflict until both give it the same heir.
        heirs = (e for e in conflict.theirs if isinstance(e, ModelChanged) and e.old is None)
        product = evolve(product, (*invert(conflict.ours), *heirs))
    if any(each.is_whole_line for each in conceded):
        product = evolve(product, invert([e for e in differences(base, product) if e.arranges]))
    return without_tasks(product, {*base.tasks, *ours.tasks} - {*product.tasks})


def _is_among(conflict: Conflict, held: Sequence[Conflict]) -> bool:
    """Whether it is one that was settled for our side. A repair can settle an arrangement."""
    if conflict.arranges or (conflict.is_whole_line and any(e.is_whole_line for e in held)):
        return True
    return conflict.facts <= {fact for each in held for fact in each.facts}


def _agree(product: Product, wanted: Product, conflict: Conflict) -> bool:
    """What mentions a task goes with it, so that is for the task's own conflict to decide."""
    facts, shared = conflict.facts, product.tasks.keys() & wanted.tasks.keys()
    return not any(
        event.fact in facts and (shared.issuperset(event.tasks) or len(event.tasks) == 1)
        for event in differences(product, wanted)
        if not event.arranges
    )


def _refusal(cause: str) -> RefusedError:
    return RefusedError(
        f"These choices do not go together. {cause}. Nothing was stored. Settle the conflicts "
        "that bear on each other for one side."
    )
