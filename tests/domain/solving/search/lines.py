"""Seeded random lines, and what exhaustive search says about them."""

from functools import cache
from itertools import combinations
from random import Random
from typing import NamedTuple

from attrs import evolve

from linewright.domain.model.product import Product
from linewright.domain.model.station import Lock, Station
from linewright.domain.model.task import Task
from linewright.domain.projection.balance import balance
from linewright.domain.projection.plan import with_plan
from linewright.domain.solving.goal import Goal
from linewright.domain.solving.instance.compile import compile_instance
from linewright.domain.solving.instance.instance import Instance
from linewright.domain.solving.instance.question import Question
from tests.checker import faults
from tests.domain.solving.search.exhaustive import all_sizes, sizes

SIZES = "cycle", "load", "stations", "positions"


def plain_line(random, tasks, sides, cycle=12, density=0.25):
    """The list is shuffled, so that it is not in precedence order."""
    ids = [f"t{number}" for number in range(tasks)]
    longest, kinds = random.choice([cycle // 2, cycle * 3 // 4, cycle]), "EEELRB"[: 4 + sides]
    made = {task: Task(task, random.randint(0, longest), random.choice(kinds)) for task in ids}
    arcs = frozenset(arc for arc in combinations(ids, 2) if random.random() < density)
    return Product(None, made, tuple(random.sample(ids, tasks)), arcs, sides, cycle)


def ruled_line(random, tasks):
    """Each kind of rule is on about a third of these lines. Most of them can be satisfied."""
    sides, cycle = random.choice([1, 2, 2]), random.randint(4, 12)
    product = plain_line(random, tasks, sides, cycle, random.random() / 2)
    names = ["L", "R"] if sides == 2 else [""]

    def some():
        return range(random.choice([0, 0, 0, 0, 1, 1, 2]))

    def group(size):
        return tuple(sorted(random.sample(product.order, min(size, tasks))))

    def station(task=None):
        side = product.tasks[task].side if task and sides == 2 else "E"
        side = {"E": random.choice(names), "B": ""}.get(side, side)
        return Station(random.randint(1, 4), side)

    locked = [random.choice(product.order) for _ in some()]
    starts = [None, None, 0, random.randint(0, cycle // 2)]
    locations = [Station(random.randint(1, 5), random.choice(["", *names])) for _ in some()]
    return evolve(
        product,
        limits={station(): random.choice([0, random.randint(0, cycle)]) for _ in some()},
        locks={task: Lock(station(task), random.choice(starts)) for task in locked},
        groups=frozenset(group(random.randint(2, 3)) for _ in some() if tasks > 1),
        fixtures={at: group(random.randint(1, 2)) for at in locations},
        floor=random.choice([None, max([2, *(at.position for at in locations)]), 5]),
        apart={
            group(random.randint(2, 3)): random.choice(["station", "station", "position"])
            for _ in some()
            if tasks > 1
        },
    )


class Case(NamedTuple):
    product: Product
    instance: Instance
    sizes: list
    """Of every line that breaks no rule but the cycle time."""

    def goals(self):
        counts = range(1, len(self.product.tasks) + 1)
        yield from (Goal("stations"), Goal("positions"), Goal("load"))
        for most in counts[:3]:
            yield from (Goal("stations", None, most), Goal("positions", most + 1))
            yield from (
                Goal("cycle", most),
                Goal("cycle", None, most),
                Goal("load", most + 1, most),
            )

    def questions(self, random, most):
        """Questions on and just inside the edge of what is possible, each with its answer."""
        step, cycle = self.instance.step, self.product.cycle
        edge = {Question(cycle // step, cycle // step, 2 * len(self.product.tasks), 5)}
        for size in self.sizes:
            just = Question(
                size["cycle"] // step, size["load"] // step, size["stations"], size["positions"]
            )
            edge |= {just, just._replace(load=just.cycle)}
            edge |= {
                just._replace(**{name: value - 1})
                for name, value in zip(SIZES, just[:4], strict=True)
            }
        proper = sorted(filter(None, map(self._proper, edge)))
        for question in random.sample(proper, min(most, len(proper))):
            yield question, any(self._within(size, question) for size in self.sizes)

    def assert_answers(self, line, question):
        schedule = self.instance.schedule_of(line)
        assert not faults(self.product, schedule, 10**9)
        assert self._within(sizes(schedule), question)

    def _proper(self, question):
        cycle, load, stations, positions, _ = question
        stations = min(stations, positions * self.product.sides)
        if min(cycle, load) >= 0 and stations > 0:
            return Question(cycle, min(load, cycle), stations, min(positions, stations))
        return None

    def _within(self, size, question):
        most = question._asdict()
        step = dict.fromkeys(("cycle", "load"), self.instance.step)
        return all(size[name] <= most[name] * step.get(name, 1) for name in SIZES)


@cache
def case(seed, most_tasks=5):
    random = Random(seed)
    product = ruled_line(random, random.choice([random.randint(1, most_tasks), most_tasks]))
    return Case(product, compile_instance(product), all_sizes(product))


def finish(search):
    """What a search returns, once it has had all the beats that it wants."""
    try:
        while True:
            next(search)
    except StopIteration as end:
        return end.value


def assert_projects(product, schedule):
    """Stored as a plan, the schedule comes back with the same stations, and no later."""
    line = balance(with_plan(product, schedule))
    assert not line.problems
    for task, position, side, start, _ in schedule:
        assert line.assignments[task][1:3] == (position, side)
        assert line.assignments[task].start <= start
