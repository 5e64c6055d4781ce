"""The last resort on a huge line: open a position behind a strained one, and renumber the rest."""

from ..instance.bitset import members, union
from .neighbourhood import shift
from .seating import Changes, Seating


def insert_positions(seating: Seating, most: int) -> bool:
    """Returns whether so many new positions have made the seating feasible."""
    rules, seats, width = seating.rules, seating.seats, seating.width

    def apply(changes: Changes | None) -> bool:
        if changes is None or not all(rules.may_take(t, changes[t]) for t in changes):
            return False
        seating.apply(changes)
        return True

    for _ in range(most):
        if not (strain := seating.strain()):
            break
        position = min(strain) // width
        if not apply({t: seat + width for t, seat in enumerate(seats) if seat // width > position}):
            return False
        for task in members(union(seating.crews_at(position))):
            if seats[task] // width == position and seating.strain().keys() & rules.at(position):
                apply(shift(seating, task, seats[task] + width, len(seats)))
    return not seating.strain()
