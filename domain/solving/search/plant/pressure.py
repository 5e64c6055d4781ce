"""How hard the rest of a line will be, for its equipment, its caps and its heaviest models.

Like the priority rules, this steers a beam and never rules anything out. All is counted in
workers. The constants are rules of thumb, near which the results change little, and the weights
are drawn anew for each beam: judge a change with `benchmarks.plant`, on several seeds.
"""

from bisect import bisect_right
from random import Random
from typing import NamedTuple

from ...bounds.relaxations import model_dimensions
from ...instance.bitset import members
from ...instance.question import LEFT, RIGHT
from ..space import Node
from .space import PlantSpace


class WorkerBias(NamedTuple):
    """For each worker, the tasks to take first, those to take next, and those to leave."""

    first: list[int]
    following: list[int]
    shunned: list[int]
    punctual: bool
    """Whether a task with a locked start goes before all that need not be at its position."""


class Pressure:
    """A kind of equipment has a *demand*, the workers that its remaining tasks are likely to need,
    and a *supply*. Its cost grows steeply as the one nears the other, so a station that takes a
    kind up and does less than its share of that kind's tasks leaves the line worse off.
    """

    def __init__(self, space: PlantSpace, random: Random) -> None:
        self._space, self._random, self._equipment = space, random, space.equipment
        self._capacity = space.capacity or 1
        self._weight: float = 0.7 * 0.12 ** random.random()
        self._haste: float = 1.2 * 0.2 ** random.random()
        self._skipping: float = 0.1 ** random.random() ** 2
        """For each position left empty while some task has a last chance ahead."""
        self._power = random.choice((1, 2, 2, 3))
        self._per_task, self._per_side = random.uniform(0.02, 0.15), random.uniform(0.2, 0.7)
        """What a kind demands beyond its load, since its tasks are never all ready at once."""
        self._demands: dict[int, float] = {0: 0.0}
        self._stations = [
            sorted(at for at, _ in kind.stations) for kind in space.equipment.confined
        ]
        work = max(self._work(space.instance.everything), 1)
        # With workers to spare, idle time matters less than getting to the end at all.
        self._care: float = 5 ** random.random() if space.question.stations > 1.25 * work else 1
        extra = sum(space.models.copies(t, space.question.cycle) - 1 for t in members(space.long))
        self._likely_stations = max(work - extra, work / space.most_copies)
        self._pace = space.instance.sides * work / self._likely_stations
        """The workers at an average position."""
        self._worth = self._prices()
        self._milestones = self._plan() if space.fixed and random.random() < 0.7 else {}

    def gain(self, node: Node) -> float:
        """How much the last position has eased the rest."""
        assert node.parent
        worth = self._worth
        found = sum([worth[task] for task, _, _ in node.bookings])
        if self._space.next_due(node):
            found -= self._skipping * (node.position - node.parent.position - 1)
        return self._care * (found + self._cost(node.parent) - self._cost(node))

    def bias(self, node: Node, copies: int) -> WorkerBias:
        """Each scarce kind goes to one worker, who takes all that it can of it, or else to none."""
        space, random = self._space, self._random.random
        confined = self._equipment.confined_tasks if random() < 0.9 else 0
        due = (self._milestone(node)[1] or space.next_due(node)) if random() < 0.6 else 0
        first, following, shunned = [confined, confined], [due, due], [0, 0]
        for (tasks, _), supply in zip(self._equipment.scarce, node.spare, strict=True):
            if rest := tasks & ~node.done:
                side = LEFT if space.instance.sides == 1 or random() < 0.5 else RIGHT
                ready = self._demand(rest & node.ready & space.instance.rules.suits[side])
                share = ready * supply / (self._demand(rest) * copies)
                if random() < 0.5 * min(share, 1.5):
                    first[side] |= rest
                    following[side] |= space.ancestors_of(rest) if random() < 0.5 else 0
                    shunned[1 - side] |= rest
                elif supply < rest.bit_count() * copies and random() < 0.8:
                    shunned[LEFT] |= rest
                    shunned[RIGHT] |= rest
        return WorkerBias(first, following, shunned, bool(space.booked) and random() < 0.3)

    def _cost(self, node: Node) -> float:
        total, haste, undone = 0.0, 0.0, ~node.done
        for (tasks, _), workers in zip(self._equipment.scarce, node.spare, strict=True):
            total += self._shortage(self._demand(tasks & undone), workers)
        for (tasks, _), stations in zip(self._equipment.confined, self._stations, strict=True):
            ahead = len(stations) - bisect_right(stations, node.position)
            total += 1.5 * self._shortage(self._demand(tasks & undone), ahead)
        for position, tasks in self._space.due.items():
            if rest := tasks & undone:
                time = (position - node.position) * self._pace
                haste = max(haste, self._shortage(self._work(rest), time))
        position, rest = self._milestone(node)
        if rest:
            haste += self._shortage(self._work(rest), (position - node.position) * self._pace)
        return self._weight * total + self._haste * haste

    def _milestone(self, node: Node) -> tuple[int, int]:
        """The first that is not reached: its position, and the tasks that it lacks."""
        missing = ((at, tasks & ~node.done) for at, tasks in self._milestones.items())
        return next((each for each in missing if each[1]), (0, 0))

    def _plan(self) -> dict[int, int]:
        """Position → the tasks to have done by then, so that fixed equipment holds none up.

        A task that misses its station keeps all that follow it waiting for the next. So each is
        meant for the station nearest to where the work before and after it would put it.
        """
        space, random, instance = self._space, self._random, self._space.instance
        length, wishes = self._likely_stations / instance.sides, []
        for task in members(self._equipment.confined_tasks):
            before = self._work(instance.due_with(task)) + 0.1
            after = self._work(instance.network.descendants[task])
            wishes.append((length * before / (before + after) * random.uniform(0.6, 1.2), task))
        found = dict.fromkeys(space.fixed, 0)
        for wish, task in sorted(wishes):
            needs = instance.due_with(task)
            own = [at for at, tasks in space.fixed.items() if tasks >> task & 1]
            in_time = [at for at in own if self._work(found[at] | needs) <= at * self._pace]
            chosen = min(in_time or own[-1:], key=lambda at: abs(at - wish), default=0)
            found = {at: tasks | needs * (at >= chosen) for at, tasks in found.items()}
        return found

    def _shortage(self, demand: float, supply: float) -> float:
        return demand and demand * (demand / max(supply, demand / 1.5)) ** self._power

    def _demand(self, tasks: int) -> float:
        if tasks not in self._demands:
            instance = self._space.instance
            sides = sum(bool(tasks & own) for own in instance.needing) if instance.sides == 2 else 1
            extra = self._per_task * tasks.bit_count() + self._per_side * max(sides, 1)
            self._demands[tasks] = self._work(tasks) + extra
        return self._demands[tasks]

    def _work(self, tasks: int) -> float:
        return self._space.work_of(tasks) / self._capacity

    def _prices(self) -> list[float]:
        """What each task is worth beside its load. The tighter a rule, the more it pays."""
        space, random, instance = self._space, self._random.random, self._space.instance
        worth = [0.0] * len(instance.ids)
        (loads, _, _), *models = model_dimensions(instance, space.question)
        workers = sum(loads) / self._capacity or 1
        for times, most, _ in models:
            price = random() * min(sum(times) / (most or 1) / workers, 1.1) ** 20 / (most or 1)
            worth = [old + price * time for old, time in zip(worth, times, strict=True)]
        for resource in instance.rules.resources.all:
            tightness = min(resource.fewest_places / self._likely_stations, 1)
            price = (0.1 + 0.6 * random()) * tightness**3 / (resource.capacity or 1)
            for task, amount in resource.amounts.items():
                worth[task] += price * amount
        for task in members(instance.rules.held):
            worth[task] += 0.15 * random()
        # Short tasks have to fill what a long one leaves of its copies, and they run out.
        price = random()
        for task in members(space.long):
            left = space.models.copies(task, space.question.cycle) - loads[task] / self._capacity
            worth[task] += price * left + 0.1 * random()
        scale, sooner = 1.5 * random(), 0
        for position, tasks in space.due.items():
            price = scale * self._work(tasks) / (max(position, 1) * self._pace)
            for task in members(tasks & ~sooner):
                worth[task] += price * loads[task] / self._capacity
            sooner = tasks
        return worth
