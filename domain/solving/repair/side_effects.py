"""What a move would do to the gauges and to scarce equipment, without making it."""

from collections.abc import Mapping, Sequence
from heapq import heappush, heappushpop

from .scarcity import shortage
from .seating import Changes, Neighbour, Seating

_WANTED = 30
"""The moves that are worth judging: no search takes more from one step."""


class SideEffects:
    """Good only for the seating as it stands. A seat with no weight counts as 1."""

    def __init__(self, seating: Seating, weights: Mapping[int, float]) -> None:
        self._seating, self._weights, self._gauges = seating, weights, seating.rules.gauges
        self._scarce = [
            (
                each,
                self._weighted(short),
                {s: c for s, c in seating.crews.items() if c & each.tasks},
            )
            for each, short in zip(seating.rules.scarce, seating.shortages, strict=True)
        ]
        """Each kind, with its strain and the crews that hold it."""
        self._scarce_tasks = seating.rules.instance.rules.equipment.scarce_tasks

    def best_of(self, moves: Sequence[Neighbour], focus: int) -> list[Neighbour]:
        """Add them to the guesses, from the most hopeful on, until no other is likely to win."""
        seating, found = self._seating, list[Neighbour]()
        relief = self._weights.get(focus, 1) * seating.overuse.get(focus, 0)
        relief += sum(map(self._weighted, seating.shortages))
        best: list[float] = []
        """The least ranks so far, negated."""
        for hope, moved, changes in sorted(moves, key=lambda move: move[0] + move[1]):
            if len(best) == _WANTED and hope + moved - relief >= -best[0]:
                break
            strain = hope + self._of(changes)
            found.append((strain, moved, changes))
            (heappushpop if len(best) == _WANTED else heappush)(best, -strain - moved)
        seating.work += 2 * len(found)
        return found

    def _of(self, changes: Changes) -> float:
        seating, usage = self._seating, self._gauges.usage
        rules, seats, readings = seating.rules, seating.seats, seating.readings
        copies = seating.copies_after(changes) if rules.long else {}
        after = {seat: readings.get(seat, 0) for seat in copies}
        is_scarce = bool(copies)
        for task, seat in changes.items():
            is_scarce |= self._scarce_tasks >> task & 1 == 1
            for offset in range(rules.workers[task]) if task in usage else ():
                here, there = seats[task] + offset, seat + offset
                after[here] = after.get(here, readings[here]) - usage[task]
                after[there] = after.get(there, readings.get(there, 0)) + usage[task]
        for seat in [*after] if seating.overuse else ():
            if (other := seating.opposite(seat)) in seating.overuse:
                after.setdefault(other, readings[other])
        strain = self._on_scarcity(changes, copies) if is_scarce else 0.0
        for seat, reading in after.items():
            other = seating.opposite(seat)
            opposite = after[other] if other in after else readings.get(other, 0)
            price = self._gauges.overuse(
                reading, opposite, copies.get(seat) or seating.copies(seat)
            )
            strain += self._weights.get(seat, 1) * (price - seating.overuse.get(seat, 0))
        return strain

    def _on_scarcity(self, changes: Changes, copies: Mapping[int, int]) -> float:
        seating, strain = self._seating, 0.0
        taken = seating.rules.taken
        for scarce, before, holders in self._scarce:
            users = [task for task in changes if scarce.tasks >> task & 1]
            if users or copies:
                crews = dict(holders)
                for task in users:
                    for seat in (*taken(task, seating.seats[task]), *taken(task, changes[task])):
                        crews[seat] = crews.get(seat, 0) ^ 1 << task
                short = shortage(scarce, crews, lambda at: copies.get(at) or seating.copies(at))
                strain += self._weighted(short) - before
        return strain

    def _weighted(self, prices: Mapping[int, int]) -> float:
        return sum([self._weights.get(seat, 1) * price for seat, price in prices.items()])
