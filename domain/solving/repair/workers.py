"""The workers that a repair can count on, without adding any."""

from collections.abc import Mapping

from ...projection.balance import Balance
from ..instance.bitset import ascending
from .seats import Seats


def workers_at_hand(rules: Seats, before: Balance) -> tuple[int, int]:
    """With the copies that the tasks called for before the edit, and that they call for now."""
    if not rules.reference:
        return before.workers, before.workers
    old, ids = before.product, rules.instance.ids
    were = dict(rules.long)
    for task in rules.tasks if old.cycle and (old.parallel or were) else ():
        if known := old.tasks.get(ids[task]):
            were[task] = old.mix.copies(known, old.cycle or 1) if old.parallel else 1
    homes = {task: homes[0] // rules.width for task, homes in enumerate(rules.homes) if homes}
    due = {t: min(max(homes.get(t, 0), rules.first[t]), rules.last[t]) for t in rules.long}
    positions = [seat // rules.width for seat in _seats_at_hand(rules)]
    return _workers(positions, were, homes), _workers(positions, rules.long, due)


def _seats_at_hand(rules: Seats) -> set[int]:
    """The old stations that are still open, and those that a lock, a move or equipment asks for."""
    seats: set[int] = set()
    for task, homes in enumerate(rules.homes):
        for home in homes:
            seats.update(rules.taken(task, home))
    # Those with a choice of side come last, as they can join any of the others.
    for task in sorted(ascending(rules.anchored), key=lambda task: len(rules.sides[task])):
        choices = [rules.width * rules.first[task] + side for side in rules.sides[task]]
        if rules.workers[task] > 1 or seats.isdisjoint(choices):
            seats.update(rules.taken(task, choices[0]))
    for task, equipped in rules.equipped.items():
        if seats.isdisjoint(equipped):
            seats.update(rules.taken(task, min(s for s in equipped if rules.may_take(task, s))))
    return seats - rules.closed


def _workers(positions: list[int], copies: Mapping[int, int], places: Mapping[int, int]) -> int:
    """`positions` has an entry for each station. The others are by task."""
    widest: dict[int, int] = {}
    for task in copies.keys() & places.keys():
        widest[places[task]] = max(widest.get(places[task], 1), copies[task])
    return sum(widest.get(position, 1) for position in positions)
