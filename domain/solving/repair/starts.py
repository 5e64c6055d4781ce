"""Where the search sets out from: the old line, bent just enough to keep the hard rules."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ...projection.balance import balance
from .seats import Seats

_MOST_MEETINGS = 10
"""Each is a whole line to measure, and those in between differ little."""


def starting_seats(rules: Seats) -> Iterator[list[int]]:
    """Tasks that are out of order can meet at the early one, at the late one or in between."""
    wanted = _wanted_seats(rules)
    positions = [
        min(max(seat // rules.width, first), last)
        for seat, first, last in zip(wanted, rules.first, rules.last, strict=True)
    ]
    late = rules.spread(positions, 1)
    early = list(map(max, rules.spread(positions, -1), rules.first))
    meetings = sorted(
        {at for a, b in set(zip(early, late, strict=True)) if a < b for at in range(a, b + 1)}
    )
    stride = len(meetings) // _MOST_MEETINGS + 1
    staffed = {seat for homes in rules.homes for seat in homes}
    seen = []
    for meeting in meetings[:-1:stride] + meetings[-1:] or [0]:
        met = rules.spread([min(max(meeting, a), b) for a, b in zip(early, late, strict=True)], 1)
        for minority in (False, True):
            seats = _choose_sides(rules, met, wanted, staffed, minority)
            if seats not in seen:
                seen.append(seats)
                yield seats


def _reflowed_seats(rules: Seats) -> list[int]:
    """First Fit, with every task at home that can be. It may break locks and groups."""
    placed = balance(evolve(rules.instance.product, homes=rules.reference)).assignments
    return [rules.seat(*placed[task][1:3]) for task in rules.instance.ids]


def _wanted_seats(rules: Seats) -> list[int]:
    if 2 * len(rules.reference) < len(rules.tasks):
        return _reflowed_seats(rules)
    # A new task goes with its last predecessor, and must not drag its successors along.
    latest = [
        homes[0] if homes else rules.width * last
        for homes, last in zip(rules.homes, rules.last, strict=True)
    ]
    for task in reversed(rules.tasks):
        if not rules.homes[task]:
            latest[task] = min([latest[task], *(latest[after] for after in rules.successors[task])])
    seats: list[int] = []
    outset = min((homes[0] for homes in rules.homes if homes), default=rules.width)
    for task, homes in enumerate(rules.homes):
        if homes:
            seats.append(homes[0])
        else:
            behind = max((seats[before] for before in rules.predecessors[task]), default=outset)
            seats.append(min(behind, latest[task]))
    return seats


def _choose_sides(
    rules: Seats, positions: Sequence[int], wanted: Sequence[int], staffed: set[int], minority: bool
) -> list[int]:
    """A split group takes the side of most of its tasks, or with `minority` the other one."""
    seats = []
    for task, position in enumerate(positions):
        sides, mates = rules.sides[task], rules.mates[task]
        if task in rules.equipped:
            sides = tuple(s for s in sides if rules.width * position + s in rules.equipped[task])
        if len(sides) > 1:
            votes = [wanted[mate] % rules.width for mate in mates]
            sides = tuple(sorted(sides, key=votes.count, reverse=True))
            if minority and len(set(votes)) > 1:
                sides = sides[-1:]
        choices = [rules.width * position + side for side in sides]
        seats.append(next((seat for seat in choices if seat in staffed), choices[0]))
    return seats
