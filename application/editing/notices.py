"""What a user is told about a plan after an edit: who was added, and who might be saved."""

from collections.abc import Collection, Iterator
from math import inf

from ...domain.commands.base import NOW_A_PLAN
from ...domain.constraints.registry import constraints_of
from ...domain.hints import Message, Remedy
from ...domain.model.product import Product
from ...domain.model.station import Equipment
from ...domain.projection.balance import Balance
from ...domain.wording import count, listing


def plan_notices(before: Balance, after: Balance, pinned: Collection[str]) -> list[str]:
    notices: list[str] = []
    if not before.product.homes:
        notices.append(NOW_A_PLAN)
    elif after.workers > before.workers:
        notices += _added(before, after, pinned)
    elif not (pinned or after.moves_since(before)) and (places := after.reordered_since(before)):
        where = listing(map(after.product.label, places))
        notices.append(f"No task changed station, but the steps at {where} are in a new order.")
    # New copies bring room, which a whole new line can use better than a repair.
    is_wider = after.workers > before.workers and bool(_widened(before, after))
    may_save = not after.problems and after.lower_bound < after.workers
    if may_save and (is_wider or is_eased(before.product, after.product)):
        fewer = count(after.lower_bound, "worker" if after.copies else "station")
        notices.append(
            Message(f"There may now be room for as few as {fewer}: ", Remedy.OPTIMIZE(), ".")
        )
    return notices


def _added(before: Balance, after: Balance, pinned: Collection[str]) -> Iterator[str]:
    product, widened = after.product, _widened(before, after)
    opened = [station for station in after.schedules if station not in before.schedules]
    if opened and (after.stations > before.stations or not widened):
        held = {*pinned, *product.locks}
        asked = {station for task in held for station in after.assignments[task].stations}
        for need, rule in product.equipment.items():
            asked.update(rule.stations if rule != before.product.equipment.get(need) else ())
        why = "as asked" if asked >= set(opened) else "as no other way was found to fit the work"
        if product.worker_worth and why != "as asked":
            why += f" within the {count(product.worker_worth, 'more move')} that a worker is worth"
        yield f"Opened {listing(map(product.label, opened))}, {why}."
    if widened:
        where = listing((_spell_copies(after, position) for position in widened), 5)
        yield (
            f"Widened position{'s' * (len(widened) > 1)} {where}. "
            f"The line has {after.workers} workers, up from {before.workers}."
        )


def _spell_copies(line: Balance, position: int) -> str:
    product = line.product
    tasks = (product.tasks[at.task] for at in line.assignments.values() if at.position == position)
    longest = max(tasks, key=product.mix.span)
    return f"{position} ({line.copies[position]} copies, for task {longest.id})"


def _widened(before: Balance, after: Balance) -> dict[int, int]:
    return {at: n for at, n in sorted(after.copies.items()) if n > before.copies.get(at, 1)}


def is_eased(old: Product, new: Product) -> bool:
    """Whether the edit may allow a line that was impossible."""
    return (
        new.work < old.work
        or (new.cycle or 0) > (old.cycle or 0)
        or (new.peak > old.peak and new.varies)
        or len(new.precedences) < len(old.precedences)
        or len(constraints_of(new)) < len(constraints_of(old))
        or any(most > old.caps.get(name, most) for name, most in new.caps.items())
        or (new.most_equipment or 0) > (old.most_equipment or inf)
        or any(
            _is_more(rule, old.equipment.get(kind, rule)) for kind, rule in new.equipment.items()
        )
    )


def _is_more(new: Equipment, old: Equipment) -> bool:
    is_elsewhere = old.stations and not (new.stations and {*new.stations} <= {*old.stations})
    return bool(is_elsewhere) or (new.most or inf) > (old.most or inf)
