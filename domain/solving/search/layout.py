"""A whole line, in which tasks can be moved or swapped as long as no rule breaks."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from typing import TypeAlias

from ..instance.question import BOTH, WORKERS, Line, Spot
from ..instance.timing import crews_of, in_order, timed
from .space import Space

Orders: TypeAlias = Mapping[int, list[int]]
"""Position → its tasks, in the order of their starts."""


class Layout:
    """It moves only free tasks, and neither opens a station nor closes one."""

    def __init__(self, space: Space, line: Line) -> None:
        self._space, self._instance = space, space.instance
        self.places = {task: (position, side) for task, (position, side, _) in enumerate(line)}
        self.orders: dict[int, list[int]] = defaultdict(list)
        self.loads: Counter[Spot] = Counter()
        self._counts: Counter[Spot] = Counter()
        for task in in_order(self._instance, line):
            self.orders[line[task].position].append(task)
            self._book(task, self.places[task], 1)

    def line(self) -> Line:
        order = [task for tasks in self.orders.values() for task in tasks]
        placed = timed(self._instance, order, self.places)
        return tuple(placed[task] for task in range(len(placed)))

    def may_go(self, task: int, place: Spot) -> bool:
        rules, network, (position, side) = self._instance.rules, self._instance.network, place
        return (
            task not in rules.position_masks
            and (side == BOTH) == rules.both >> task & 1
            and all(rules.suits[w] >> task & 1 and self._counts[position, w] for w in WORKERS[side])
            and all(self.places[other][0] <= position for other in network.predecessors[task])
            and all(self.places[other][0] >= position for other in network.successors[task])
        )

    def apply(self, moves: Mapping[int, Spot], wanted: Callable[[Orders], bool] = bool) -> bool:
        """Make the moves, unless a rule would break, or the positions' orders are not `wanted`."""
        back = {task: self.places[task] for task in moves}
        self._shift(moves)
        touched = [(at, w) for at, side in (*moves.values(), *back.values()) for w in WORKERS[side]]
        if all(self.room(station) >= 0 and self._counts[station] for station in touched):
            orders = {at: [t for t in self.orders[at] if t not in moves] for at, _ in touched}
            if (
                all(
                    self.may_go(task, place) and self._insert(task, orders[place[0]])
                    for task, place in moves.items()
                )
                and self._are_allowed(orders)
                and wanted(orders)
            ):
                self.orders.update(orders)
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
            if self._in_time(order):
                return True
            del order[index]
        return False

    def _are_allowed(self, orders: Orders) -> bool:
        resources, sides = self._instance.rules.resources, self._instance.sides
        crews = (crews_of(tasks, self.places, sides) for tasks in orders.values())
        return not resources.users or all(map(resources.are_kept, crews))

    def _in_time(self, order: list[int]) -> bool:
        placed = timed(self._instance, order, self.places)
        times, starts = self._instance.times, self._instance.rules.starts
        cycle = self._space.question.cycle
        return all(
            start + times[task] <= cycle and starts.get(task, start) == start
            for task, (_, _, start) in placed.items()
        )

    def room(self, station: Spot) -> int:
        return self._space.limit(*station) - self.loads[station]

    def _shift(self, moves: Mapping[int, Spot]) -> None:
        for task, place in moves.items():
            self._book(task, self.places[task], -1)
            self._book(task, place, 1)
            self.places[task] = place

    def _book(self, task: int, place: Spot, sign: int) -> None:
        for worker in WORKERS[place[1]]:
            self.loads[place[0], worker] += sign * self._instance.times[task]
            self._counts[place[0], worker] += sign
