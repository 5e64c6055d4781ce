"""What a user is told about a plan after an edit: who was added, and who might be saved."""

from collections.abc import Collection, Iterator

from ...domain.constraints.registry import constraints_of
from ...domain.hints import Message, Remedy
from ...domain.projection.balance import Balance
from ...domain.wording import count, listing, name_tasks


def plan_notices(before: Balance, after: Balance, pinned: Collection[str]) -> list[str]:
    notices: list[str] = []
    if not before.product.homes:
        notices.append(Message("The line is now kept as a plan. ", Remedy.CLEAR_PLAN()))
    elif after.workers > before.workers:
        notices += _added(before, after, pinned)
    if not after.problems and after.lower_bound < after.workers and _is_eased(before, after):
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
        yield f"Opened {listing(map(product.label, opened))}, {why}."
    if widened:
        cycle, placed = product.cycle or 0, after.assignments.values()
        tasks = name_tasks(
            here.task
            for here in placed
            if here.position in widened
            and product.mix.copies(product.tasks[here.task], cycle) == widened[here.position]
        )
        built = listing(
            f"position {at} is built {copies} times over" for at, copies in widened.items()
        )
        yield f"For {tasks}, {built}."
        yield f"The line has {after.workers} workers, up from {before.workers}."


def _widened(before: Balance, after: Balance) -> dict[int, int]:
    return {at: n for at, n in sorted(after.copies.items()) if n > before.copies.get(at, 1)}


def _is_eased(before: Balance, after: Balance) -> bool:
    old, new = before.product, after.product
    return (
        new.work < old.work
        or (new.cycle or 0) > (old.cycle or 0)
        or (new.peak > old.peak and new.varies)
        or len(new.precedences) < len(old.precedences)
        or len(constraints_of(new)) < len(constraints_of(old))
        or any(most > old.caps.get(name, most) for name, most in new.caps.items())
        or (after.workers > before.workers and bool(_widened(before, after)))
    )
