"""Which stations have a worker. It is chosen before the tasks are moved, and holds meanwhile.

Closing a station moves all of its tasks at once, which no sequence of small steps would risk.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence
from itertools import count, islice
from random import Random
from typing import NamedTuple

from ..instance.bitset import ascending
from ..instance.question import ENDLESS
from ..repair.seating import Seating

_SPARE_POSITIONS = 3
"""New ones that are offered where workers are not capped, beyond what the overload calls for."""


class Size(NamedTuple):
    """The most that a line may have."""

    workers: int = ENDLESS
    positions: int = ENDLESS
    load: int = ENDLESS
    """Of one worker, in ticks."""


class Staffing:
    """Open seats, and what they leave each task. A long task keeps its position and its copies."""

    def __init__(self, seating: Seating, opened: Collection[int]) -> None:
        rules = self.rules = seating.rules
        self.copies = {seat: seating.copies(seat) for seat in sorted(opened)}
        shared: dict[object, list[int]] = {}
        self.options: list[list[int]] = []
        """For each task, the open seats that suit it, along the line."""
        for task in rules.tasks:
            kind = task if task in rules.equipped else (rules.sides[task], rules.workers[task])
            if kind not in shared:
                shared[kind] = [seat for seat in self.copies if self._suits(task, seat)]
            self.options.append(shared[kind])
        self.first, self.last = list(rules.first), list(rules.last)
        for task in rules.long:
            self.first[task] = self.last[task] = seating.seats[task] // rules.width
        self.is_possible = self._narrow(self.first, 1) and self._narrow(self.last, -1)

    def between(self, task: int, first: int, last: int) -> list[int]:
        """A task's seats at these positions and those in between."""
        options, width = self.options[task], self.rules.width
        first, last = max(first, self.first[task]), min(last, self.last[task])
        return options[
            bisect_left(options, first * width) : bisect_left(options, (last + 1) * width)
        ]

    def allows(self, task: int, seat: int) -> bool:
        position = seat // self.rules.width
        return seat in self.between(task, position, position)

    def nearest(self, task: int, position: int, direction: int) -> int | None:
        """The first position with a seat for a task, from this one on or back."""
        options, width = self.options[task], self.rules.width
        if direction > 0:
            index = bisect_left(options, position * width)
        else:
            index = bisect_right(options, (position + 1) * width - 1) - 1
        return options[index] // width if 0 <= index < len(options) else None

    def _suits(self, task: int, seat: int) -> bool:
        rules = self.rules
        return (
            seat % rules.width in rules.sides[task]
            and all(each in self.copies for each in rules.taken(task, seat))
            and (task not in rules.equipped or seat in rules.equipped[task])
        )

    def _narrow(self, ends: list[int], direction: int) -> bool:
        """Push one end of every task's range inwards. False if a task is left with no seat."""
        rules = self.rules
        links, unsettled = rules.ahead if direction > 0 else rules.behind, True
        while unsettled:
            unsettled = False
            for task in rules.tasks[::direction]:
                if (end := self.nearest(task, ends[task], direction)) is None:
                    return False
                ends[task] = end
                if self.first[task] > self.last[task]:
                    return False
                for other, gap in links[task]:
                    if (ends[other] - end) * direction < gap:
                        ends[other] = end + gap * direction
                        unsettled |= (other - task) * direction < 0
        return True


def draw_seats(seating: Seating, size: Size, random: Random, noise: float) -> frozenset[int]:
    """As many seats as the size allows, most likely those that the most tasks are at home in.

    With no `noise`, the seats that have tasks now come before all others.
    """
    rules, width = seating.rules, seating.width
    worth = dict.fromkeys(_vacant(seating, size), 0.0)
    for seat, crew in seating.crews.items():
        staying = sum(task not in seating.moved for task in ascending(crew))
        worth[seat] = ENDLESS if crew & rules.rooted else 0.5 + staying
    for task in seating.moved if noise else ():
        for home in rules.homes[task]:
            worth[home] = worth.get(home, 0) + 0.5
    staffed = {seat // width for seat in seating.crews}
    for seat, tasks in worth.items():
        # A seat beside a worker can take over more work than one beyond the end of the line.
        beyond = 0 if seat // width in staffed else max(seat // width - rules.end, 1)
        worth[seat] = (tasks + 2 / (1 + beyond)) * random.lognormvariate(0, noise + 1e-3)

    positions = dict.fromkeys((seat // width for seat in worth), 0.0)
    for seat, tasks in worth.items():
        positions[seat // width] += tasks
    floor = rules.instance.rules.floor
    most = min(size.positions, floor.locations if floor else ENDLESS)
    kept = set(sorted(positions, key=positions.__getitem__, reverse=True)[:most])
    opened = {seat for t in rules.long for seat in rules.taken(t, seating.seats[t])} - rules.closed
    left = size.workers - seating.staff(opened)
    for seat in sorted(worth.keys() - opened - rules.closed, key=worth.__getitem__, reverse=True):
        if seat // width in kept and seating.copies(seat) <= left:
            opened.add(seat)
            left -= seating.copies(seat)
    return frozenset(opened)


def _vacant(seating: Seating, size: Size) -> Sequence[int]:
    """The empty seats beside and between the workers, and enough after them."""
    rules, width = seating.rules, seating.width
    staffed = seating.positions()
    overload = sum(
        max(load - rules.cycle * seating.copies(s), 0) for s, load in seating.loads.items()
    )
    wanted = 2 * overload // rules.cycle + len(rules.closed) + _SPARE_POSITIONS
    added = max(min(size.workers - seating.workers, wanted), 0) + 1
    positions = {*staffed, *rules.instance.rules.marked}
    positions.update(at + step for at in tuple(positions) for step in (-1, 1))
    positions.update(islice(count(staffed[-1] + 1), added))
    return [seat for at in sorted(positions - {0}) for seat in range(at * width, (at + 1) * width)]
