"""Where the search sets out from: the old line, bent just enough to keep the hard rules."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ...projection.first_fit import first_fit
from .rules import Rules

_MOST_MEETINGS = 10


def starting_seats(rules: Rules) -> Iterator[list[int]]:
    """Tasks that are out of order can meet at the early one, at the late one or in between."""
    wanted = _wanted_seats(rules)
    positions = [
        min(max(seat >> 1, first), last)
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


def _reflowed_seats(rules: Rules) -> list[int]:
    """First Fit, with every task at home that can be. It may break locks and groups."""
    placed = first_fit(evolve(rules.product, homes=rules.reference), rules.cycle)
    return [2 * placed[task].position + (placed[task].side == "R") for task in rules.ids]


def _wanted_seats(rules: Rules) -> list[int]:
    if 2 * len(rules.reference) < len(rules.ids):
        return _reflowed_seats(rules)
    # A new task goes with its last predecessor, and must not drag its successors along.
    latest = [
        homes[0] if homes else 2 * last for homes, last in zip(rules.homes, rules.last, strict=True)
    ]
    for task in reversed(rules.tasks):
        if not rules.homes[task]:
            latest[task] = min([latest[task], *(latest[after] for after in rules.successors[task])])
    seats: list[int] = []
    outset = min((homes[0] for homes in rules.homes if homes), default=2)
    for task, homes in enumerate(rules.homes):
        if homes:
            seats.append(homes[0])
        else:
            behind = max((seats[before] for before in rules.predecessors[task]), default=outset)
            seats.append(min(behind, latest[task]))
    return seats


def _choose_sides(
    rules: Rules, positions: Sequence[int], wanted: Sequence[int], staffed: set[int], minority: bool
) -> list[int]:
    """A split group takes the side of most of its tasks, or with `minority` the other one."""
    seats = []
    for task, position in enumerate(positions):
        sides, mates = rules.sides[task], rules.mates[task]
        seat = 2 * position + sides[0]
        if len(sides) == 2:
            rights = sum(wanted[mate] & 1 for mate in mates)
            seat += 2 * rights > len(mates)
            is_split = 0 < rights < len(mates)
            if (minority and is_split) or (seat not in staffed and seat ^ 1 in staffed):
                seat ^= 1
        seats.append(seat)
    return seats
