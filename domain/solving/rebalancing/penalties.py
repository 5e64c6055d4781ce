"""A line that may break rules, at a price. The price of a rule that stays broken rises.

That is the constraint weighting of the breakout method. Precedence between positions, sides,
anchors, ties and fixed equipment hold at all times.
"""

from collections.abc import Mapping

from ..instance.bitset import ascending
from ..repair.floor import cramped_stretches
from ..repair.scarcity import shortage
from ..repair.seating import Changes, Seating
from .staffing import Size, Staffing

BASE = 0.6
"""What any overload costs, however small, in moves and at a weight of 1. With much less, the search
lingers on lines that nearly fit."""
# A strained station's weight doubles in two sweeps. A nearly full line is only mended if the others
# fade far more slowly, however many the overload passes through; but once no move is to spare they
# fall as fast. At the lightest, a small overload is cheaper than a move.
_RISE, _FADE, _FALL, _LIGHTEST, _HEAVIEST = 1.4, 0.99, 0.8, 0.5, 100.0


class Penalties:
    """Lists are by seat, unless they say otherwise."""

    def __init__(self, seating: Seating, staffing: Staffing, size: Size) -> None:
        rules = self.rules = seating.rules
        self._seating, self._copies = seating, staffing.copies
        self.seats = list(seating.seats)
        """By task."""
        seats = range(rules.width * (max(*staffing.copies, *seating.crews) // rules.width + 1))
        self.crews = [seating.tasks_at(seat) for seat in seats]
        self._masks = [seating.crews.get(seat, 0) for seat in seats]
        self._readings = [seating.readings.get(seat, 0) for seat in seats]
        self.excess = [seating.loads.get(seat, 0) for seat in seats]
        """The load, less the capacity."""
        for seat, copies in staffing.copies.items():
            self.excess[seat] -= min(rules.capacity(seat, copies), size.load * rules.scale * copies)
        self.slope = len(rules.time) / max(sum(rules.time), 1)
        """What a unit of overload costs: a move for each task of the mean length."""
        self.weights = [1.0 for _ in seats]
        self.moved = sorted(seating.moved)
        self.strained: list[int] = []
        self.faults = [0.0 for _ in seats]
        """What is wrong other than the load: waiting, as far as it is known, and the gauges."""
        self.shared_weight, self.shared = 1.0, 0.0
        """For the rules of the whole line: scarce equipment and the floor."""
        self.is_ruled = bool(rules.scarce or rules.instance.rules.fixtures)
        self.work = 0
        self._late = [0.0 for _ in seats]
        self._may_wait = rules.width > 1 or bool(rules.starts)
        self._lateness: dict[tuple[int, ...], list[float]] = {}
        self._blamed: list[int] = []
        for position in seating.positions():
            self._note(position, *self._faults_at(position, is_sure=False))
        self.shared, self._blamed = self._shared_faults()

    def cost(self, changes: Changes) -> float:
        """The change in moves and in the price of overloads."""
        rules, seats, added, cost = self.rules, self.seats, dict[int, int](), 0.0
        for task, seat in changes.items():
            here, time, homes = seats[task], rules.time[task], rules.homes[task]
            cost += (here in homes) - (seat in homes)
            for offset in range(rules.workers[task]):
                added[here + offset] = added.get(here + offset, 0) - time
                added[seat + offset] = added.get(seat + offset, 0) + time
        for seat, time in added.items():
            before = self.excess[seat]
            if before + time > 0:
                cost += self.weights[seat] * (BASE + (before + time) * self.slope)
            if before > 0:
                cost -= self.weights[seat] * (BASE + before * self.slope)
        return cost

    def attempt(self, changes: Changes, allowance: float) -> bool:
        """Make the changes, unless the price of faults rises by more than the allowance."""
        width, seats, weights, faults = self.rules.width, self.seats, self.weights, self.faults
        undo = {task: seats[task] for task in changes}
        self._apply(changes)
        found = []
        for position in {seat // width for seat in (*undo.values(), *changes.values())}:
            late, prices = self._faults_at(position, is_sure=False)
            found.append((position, late, prices))
            for seat, price in enumerate(prices, position * width):
                allowance -= weights[seat] * (price - faults[seat])
        shared = self._shared_faults() if self.is_ruled else (0.0, self._blamed)
        if allowance < self.shared_weight * (shared[0] - self.shared):
            self._apply(undo)
            return False
        for each in found:
            self._note(*each)
        self.shared, self._blamed = shared
        return True

    def look_for_waiting(self) -> None:
        """Timing a position costs as much as a hundred steps, so it is put off until now."""
        for position in (
            {seat // self.rules.width for seat in self._copies} if self._may_wait else ()
        ):
            self._note(position, *self._faults_at(position, is_sure=True))

    def retime(self) -> None:
        """If only waiting is wrong, the orders that were tried may be at fault."""
        width = self.rules.width
        if self.shared or any(self.excess[s] > 0 or not self._late[s] for s in self.strained):
            return
        before = self._seating.work
        for position in {seat // width for seat in self.strained}:
            crews = tuple(self._masks[position * width : (position + 1) * width])
            if not self._seating.retime(crews):
                break
            self._lateness[crews] = [0.0] * width
            self._note(position, *self._faults_at(position, is_sure=True))
        self.work += 2 * (self._seating.work - before)

    def reweigh(self, *, has_moves_to_spare: bool) -> None:
        """With moves to spare the prices rise on the whole, and without they fall."""
        weights, fall = self.weights, _FADE if has_moves_to_spare else _FALL
        risen = {seat: min(weights[seat] * _RISE, _HEAVIEST) for seat in self.strained}
        weights[:] = [each * fall if each > _LIGHTEST else each for each in weights]
        for seat, weight in risen.items():
            weights[seat] = weight
        shared = self.shared_weight * (_RISE if self.shared else fall)
        self.shared_weight = min(max(shared, _LIGHTEST), _HEAVIEST)

    def suspects(self) -> list[int]:
        """The tasks whose move might mend something."""
        width, crews = self.rules.width, self.crews
        found = list(self._blamed)
        for seat in self.strained:
            found += crews[seat]
            if self._late[seat] and width > 1:
                found += crews[seat ^ 1]
        return found

    def _apply(self, changes: Changes) -> None:
        rules, seats, excess, masks = self.rules, self.seats, self.excess, self._masks
        usage = rules.gauges.usage
        self.work += 6
        for task, seat in changes.items():
            here, time, homes = seats[task], rules.time[task], rules.homes[task]
            seats[task] = seat
            if here in homes:
                self.moved.append(task)
            if seat in homes:
                self.moved.remove(task)
            for old, new in ((here, seat), (here + 1, seat + 1))[: rules.workers[task]]:
                excess[old] -= time
                excess[new] += time
                masks[old] ^= 1 << task
                masks[new] ^= 1 << task
                self.crews[old].remove(task)
                self.crews[new].append(task)
                if task in usage:
                    self._readings[old] -= usage[task]
                    self._readings[new] += usage[task]

    def _faults_at(self, position: int, *, is_sure: bool) -> tuple[list[float], list[float]]:
        """The price of its seats' waiting, and that of all their faults.

        Unless it has to be sure, a position that was on time is taken to be so still.
        """
        rules = self.rules
        low, high = position * rules.width, (position + 1) * rules.width
        late = self._late[low:high]
        prices = None
        if rules.gauges.usage:
            readings, copies = self._readings[low:high], self._copies
            prices = [
                rules.gauges.overuse(own, sum(readings) - own, copies.get(seat, 1))
                for seat, own in enumerate(readings, low)
            ]
            self.work += 4
        if self._may_wait and max(self.excess[low:high]) <= 0 and not (prices and any(prices)):
            crews = tuple(self._masks[low:high])
            if crews in self._lateness:
                late = self._lateness[crews]
            elif is_sure or any(late):
                before = self._seating.work
                overrun = self._seating.overrun(crews)
                late = [BASE + each * self.slope if each > 0 else 0.0 for each in overrun]
                self._lateness[crews] = late
                self.work += 2 * (self._seating.work - before)
        return late, [a + b for a, b in zip(late, prices, strict=True)] if prices else late

    def _note(self, position: int, late: list[float], prices: list[float]) -> None:
        strained = self.strained
        for seat, price in enumerate(prices, position * self.rules.width):
            self.faults[seat], self._late[seat] = price, late[seat % self.rules.width]
            if price or self.excess[seat] > 0:
                if seat not in strained:
                    strained.append(seat)
            elif seat in strained:
                strained.remove(seat)

    def _shared_faults(self) -> tuple[float, list[int]]:
        """Their price, and the tasks that cause them."""
        rules, price, blamed = self.rules, 0, list[int]()
        crews: Mapping[int, int] = {s: crew for s in self._copies if (crew := self._masks[s])}
        self.work += len(crews) // 2
        for scarce in rules.scarce:
            for seat, users in shortage(scarce, crews, self._copies.__getitem__).items():
                price += users
                blamed += ascending(crews[seat] & scarce.tasks)
        if rules.instance.rules.fixtures:
            staffed = sorted({seat // rules.width for seat in crews})
            for _, extra, ends in cramped_stretches(rules, self.seats, staffed):
                price += 2 * extra
                blamed += ends
        return price, blamed
