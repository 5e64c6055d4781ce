"""A descent that sends tasks home, or to their neighbours in the list, where there is room."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from ...constraints.requirements import Allowance, Anchor, FloorLength, Resource, Tie, TwoSides
from ..instance.question import BOTH, WORKERS, Line, Placement, Spot
from ..instance.support import Support
from ..instance.timing import crews_of, in_order, timed
from .homes import Homes
from .space import Space

SUPPORTS = Support(TwoSides, Anchor, Tie, Allowance, FloorLength, Resource)


class Descent:
    """It moves only free tasks, and neither opens a station nor closes one."""

    def __init__(self, space: Space, homes: Homes, line: Line) -> None:
        self._space, self._instance, self._homes = space, space.instance, homes
        self._places = {task: (position, side) for task, (position, side, _) in enumerate(line)}
        self._orders: dict[int, list[int]] = defaultdict(list)
        """The tasks at each position, in the order of their starts."""
        self._loads: Counter[Spot] = Counter()
        self._counts: Counter[Spot] = Counter()
        for task in in_order(self._instance, line):
            self._orders[line[task].position].append(task)
            self._book(task, self._places[task], 1)

    def line(self) -> Line:
        order = [task for tasks in self._orders.values() for task in tasks]
        placed = timed(self._instance, order, self._places)
        return tuple(placed[task] for task in range(len(placed)))

    def run(self) -> Iterator[None]:
        """Yields beats until no move or swap helps."""
        improved = True
        while improved:
            improved = False
            for task, home in enumerate(self._homes.stations):
                if self._places[task] != home:
                    wanted = [home, *(self._places[t] for t in self._homes.neighbours[task])]
                    improved |= any(self._send(task, at) for at in dict.fromkeys(wanted) if at)
                    yield

    def _send(self, task: int, there: Spot) -> bool:
        """Move a task, alone or in exchange for another, if that lessens the disruption."""
        places, times = self._places, self._instance.times
        here = places[task]
        if here == there or not self._may_go(task, there) or not self._helps({task: there}):
            return False
        if self._apply({task: there}):
            return True
        if here[1] == BOTH:
            return False
        shortest = times[task] - self._room(there)
        return any(
            self._may_go(other, here)
            and self._helps({task: there, other: here})
            and self._apply({task: there, other: here})
            for other in self._orders[there[0]]
            if places[other] == there and shortest <= times[other] <= times[task] + self._room(here)
        )

    def _may_go(self, task: int, place: Spot) -> bool:
        rules, network, (position, side) = self._instance.rules, self._instance.network, place
        return (
            task not in rules.position_masks
            and (side == BOTH) == rules.both >> task & 1
            and all(rules.suits[w] >> task & 1 and self._counts[position, w] for w in WORKERS[side])
            and all(self._places[other][0] <= position for other in network.predecessors[task])
            and all(self._places[other][0] >= position for other in network.successors[task])
        )

    def _helps(self, moves: Mapping[int, Spot]) -> bool:
        before = self._homes.disruption_of(moves, self._places)
        back = {task: self._places[task] for task in moves}
        self._places.update(moves)
        after = self._homes.disruption_of(moves, self._places)
        self._places.update(back)
        return after < before

    def _apply(self, moves: Mapping[int, Spot]) -> bool:
        """Make the moves, unless the line would then break a rule."""
        back = {task: self._places[task] for task in moves}
        self._shift(moves)
        touched = [(at, w) for at, side in (*moves.values(), *back.values()) for w in WORKERS[side]]
        if all(self._room(station) >= 0 and self._counts[station] for station in touched):
            orders = {at: [t for t in self._orders[at] if t not in moves] for at, _ in touched}
            if all(
                self._may_go(task, place) and self._insert(task, orders[place[0]])
                for task, place in moves.items()
            ) and not any(map(self._is_overused, orders.values())):
                self._orders.update(orders)
                return True
        self._shift(back)
        return False

    def _insert(self, task: int, order: list[int]) -> bool:
        """Put a task into a position's order, as early, as late or midway as it may go."""
        network = self._instance.network
        ancestors, descendants = network.ancestors[task], network.descendants[task]
        first = max((i + 1 for i, other in enumerate(order) if ancestors >> other & 1), default=0)
        last = next((i for i, other in enumerate(order) if descendants >> other & 1), len(order))
        for index in dict.fromkeys((last, first, (first + last) // 2)):
            order.insert(index, task)
            if self._in_time(timed(self._instance, order, self._places)):
                return True
            del order[index]
        return False

    def _is_overused(self, tasks: list[int]) -> bool:
        resources, sides = self._instance.rules.resources, self._instance.sides
        return bool(resources.users) and any(
            resources.overuse(crews_of(tasks, self._places, sides))
        )

    def _in_time(self, placed: Mapping[int, Placement]) -> bool:
        times, starts = self._instance.times, self._instance.rules.starts
        cycle = self._space.question.cycle
        return all(
            start + times[task] <= cycle and starts.get(task, start) == start
            for task, (_, _, start) in placed.items()
        )

    def _room(self, station: Spot) -> int:
        return self._space.limit(*station) - self._loads[station]

    def _shift(self, moves: Mapping[int, Spot]) -> None:
        for task, place in moves.items():
            self._book(task, self._places[task], -1)
            self._book(task, place, 1)
            self._places[task] = place

    def _book(self, task: int, place: Spot, sign: int) -> None:
        for worker in WORKERS[place[1]]:
            self._loads[place[0], worker] += sign * self._instance.times[task]
            self._counts[place[0], worker] += sign
