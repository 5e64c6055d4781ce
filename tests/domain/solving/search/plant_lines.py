"""The true optimum of a tiny line with models, copies or equipment."""

from fractions import Fraction
from functools import cache
from itertools import permutations
from itertools import product as combinations
from math import ceil, floor
from random import Random
from typing import NamedTuple

from attrs import evolve

from linewright.domain.model.station import Station
from linewright.domain.projection.plan import checked_plan
from linewright.domain.solving.goal import Goal
from linewright.domain.solving.search.incumbent import Score
from tests.checker import count_workers, faults, has_models, mean, shares, time_in
from tests.domain.solving.search.exhaustive import every_position, every_side
from tests.plants import random_plant


class Timing(NamedTuple):
    """One order of a position's tasks."""

    window: int
    """The least cycle time × copies that it runs in."""
    latest: int
    entries: tuple


def tiny_plant(seed, size=4):
    """`random_plant`, with a fixture or a floor now and then."""
    product, random = random_plant(seed, size), Random(seed)
    if random.random() < 0.25:
        fixtures = {Station(random.randint(1, 3)): (random.choice(product.order),)}
        product = evolve(product, fixtures=fixtures, floor=random.choice((None, 3, 4)))
    return product


def goals_of(product):
    goals = [Goal("stations"), Goal("positions"), Goal("stations", None, 2), Goal("cycle", 6, 2)]
    for most in (2, 3, 5):
        goals += [Goal("positions", most), Goal("cycle", most), Goal("load", most, 3)]
    return goals if product.parallel else [*goals, Goal("cycle", None, 2)]


def edge_targets(tiny, goal, incumbent):
    """The optimum and the targets just inside it, each with whether a line meets it."""
    best = _score(tiny, goal, incumbent)
    if best is None:
        return [(incumbent.upper, False)]
    inside = [Score(best.first - 1, incumbent.upper.second)] if best.first > 1 else []
    inside += [Score(best.first, best.second - 1)] if best.second else []
    return [(best, True), *((target, False) for target in inside)]


def assert_best(tiny, goal, incumbent):
    """The incumbent has the optimum, in a line that breaks no rule and that a plan can hold."""
    product, instance = tiny.product, incumbent.instance
    assert incumbent.best == _score(tiny, goal, incumbent), goal
    if incumbent.line:
        if goal.minimize == "cycle":
            product = evolve(product, cycle=incumbent.best.first * instance.step or 1)
        assert not faults(product, instance.schedule_of(incumbent.line))
        assert checked_plan(product, instance.schedule_of(incumbent.line))


def _score(tiny, goal, incumbent):
    if (best := tiny.optimum(goal)) is None:
        return None
    step = incumbent.instance.step if incumbent.timed else 1
    return Score(best[0] // step, best[1] if incumbent.tie_break else 0)


class Exhaustive:
    """Tries every station and every order. It shares no code with the search."""

    def __init__(self, product):
        self.product = product
        self.optimum = cache(self._find_optimum)
        self._timings, self._work = cache(self._find_timings), cache(self._find_work)
        self._loads = {task: mean(product, task) for task in product.tasks}
        self._spans = {task: self._span(task) for task in product.tasks}
        marked = [*product.limits, *(lock.station for lock in product.locks.values())]
        marked += [at for rule in product.equipment.values() for at in rule.stations]
        self._lines = []
        for positions in every_position(
            product, [*product.tasks], {}, {0, *(m[0] for m in marked)}
        ):
            for sides in combinations(*(every_side(product, task) for task in positions)):
                crews = {}
                for (task, position), side in zip(positions.items(), sides, strict=True):
                    crews[position] = (*crews.get(position, ()), (task, side))
                if all(map(self._timings, crews.values())):
                    self._lines.append(crews)

    def _find_optimum(self, goal):
        """The first objective and the second, or None if no line meets the goal."""
        found = [
            each
            for crews in self._lines
            if len(crews) <= (goal.positions or len(crews))
            for cycle in self._cycles(crews, goal)
            if (each := self._scored(crews, goal, cycle))
        ]
        for score, cycle, schedule in sorted(found, key=lambda each: each[0]):
            if not faults(self.product, schedule, cycle):
                assert count_workers(self.product, schedule, cycle) <= (goal.stations or 99)
                return score
        return None

    def _cycles(self, crews, goal):
        """The shortest cycle just fills a position, or just saves it a copy."""
        if goal.minimize != "cycle":
            return [self.product.cycle]
        times = {min(self._timings(crew)).window for crew in crews.values()}
        if not self.product.parallel:
            return [max(*times, 1)]
        times |= set(self._spans.values())
        most = goal.stations - len(crews) + 1
        return {-(-time // copies) or 1 for time in times for copies in range(1, most + 1)}

    def _scored(self, crews, goal, cycle):
        product, schedule, workers, load, peak = self.product, [], 0, 0, 0
        for position, crew in crews.items():
            copies = max(-(-self._spans[task] // cycle) for task, _ in crew)
            copies = max(copies, 1) if product.parallel else 1
            fitting = [each for each in self._timings(crew) if each.window <= copies * cycle]
            if not fitting:
                return None
            best = min(fitting, key=lambda each: each.latest)
            schedule += [(task, position, *rest) for task, *rest in best.entries]
            peak = max(peak, -(-best.latest // copies))
            for work in self._work(crew):
                workers, load = workers + copies, max(load, -(-work // copies))
        if workers > (goal.stations or workers):
            return None
        score = {
            "stations": (workers, len(crews)),
            "positions": (len(crews), workers),
            "cycle": (cycle, 0),
            "load": (load, peak if product.varies else 0),
        }[goal.minimize]
        return score, cycle, schedule

    def _find_work(self, crew):
        loads = {}
        for task, side in crew:
            for worker in "LR" if side == "B" else [side]:
                loads[worker] = loads.get(worker, 0) + self._loads[task]
        return [floor(load + Fraction(1, 2)) for load in loads.values()]

    def _span(self, task):
        longest = max(time_in(self.product, task, model) for model in shares(self.product))
        return ceil(max(longest / Fraction(self.product.peak), self._loads[task]))

    def _find_timings(self, crew):
        arcs = self.product.precedences
        orders = (
            order
            for order in permutations(crew)
            if not any((b, a) in arcs for i, (a, _) in enumerate(order) for b, _ in order[i:])
        )
        return list({t[:2]: t for t in map(self._timing, orders) if t}.values())

    def _timing(self, order):
        product, busy, latest = self.product, {}, 0
        for model, share in shares(product).items():
            clocks, done = {}, {}
            for task, side in order:
                time, lock = time_in(product, task, model), product.locks.get(task)
                done[task] = max([0, *(done[a] for a in done if (a, task) in product.precedences)])
                if time or not model:
                    workers = "LR" if side == "B" else [side]
                    start = max(done[task], *(clocks.get(each, 0) for each in workers))
                    if lock and lock.start is not None:
                        if start > lock.start:
                            return None
                        start = lock.start
                    done[task] = start + time
                    for each in workers:
                        saved = time * (1 - Fraction(product.tasks[task].rate))
                        spent = done[task] - clocks.get(each, 0) - saved
                        busy[each], clocks[each] = busy.get(each, 0) + share * spent, done[task]
            latest = max([latest, *clocks.values()])
        entries = [
            (task, side, turn, turn) if has_models(product) else
            (task, side, done[task] - product.tasks[task].time, done[task])
            for turn, (task, side) in enumerate(order)
        ]  # fmt: skip
        window = ceil(max([latest / Fraction(product.peak), *busy.values()]))
        return Timing(window, latest, tuple(entries))


@cache
def plant_case(seed, size=4):
    return Exhaustive(tiny_plant(seed, size))
