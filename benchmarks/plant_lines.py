"""Lines with models, parallel positions and the rules of the floor, whose optimum is known.

Each is cut from a schedule so full that its work alone rules out one worker fewer. Precedences
and rules are then drawn from those that the schedule keeps to.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate, pairwise
from random import Random
from typing import NamedTuple

from attrs import evolve

from linewright.domain.model.places import stations_at
from linewright.domain.model.product import Product
from linewright.domain.model.station import Equipment, Scope, Station
from linewright.domain.model.task import Side, Task
from linewright.domain.model.times import TICKS

FAMILIES = "mixed", "parallel", "floor", "all"
SHAPES = (1, 6), (1, 12), (1, 24), (2, 4), (2, 8), (2, 14)
"""Sides and positions."""

_SECOND = TICKS["s"]
_CYCLE, _PEAK, _STRAIN = 600, Decimal("1.2"), 24
_FIXED, _SCARCE, _FREE = "press", ("hoist", "tester", "welder"), "torque tool"


class Planted(NamedTuple):
    product: Product
    schedule: list[tuple[str, int, str, int, int]]
    """The one that it was cut from."""
    workers: int


class _Cut(NamedTuple):
    """A task of the schedule."""

    task: Task
    station: Station
    starts: Sequence[int]
    """In each model, as is the next."""
    finishes: Sequence[int]
    turn: int


def planted_plant(family: str, sides: int, positions: int, seed: int, models: int = 4) -> Planted:
    random = Random(f"{family} {sides} {positions} {seed}")
    demands = {f"M{n}": Decimal(random.randint(5, 50)) for n in range(models)}
    product = Product("s", sides=sides, cycle=_CYCLE * _SECOND)
    if family in ("mixed", "all"):
        product = evolve(product, models=demands, peak=_PEAK)
    product = evolve(product, parallel=family in ("parallel", "all"))
    choices = (1, 1, 1, 1, 2, 2, 3) if product.parallel else (1,)
    copies = {at: random.choice(choices) for at in range(1, positions + 1)}
    workers = sides * sum(copies.values())
    fill = max(0.95, 1 - 0.88 / workers)
    cuts = [
        cut
        for position in copies
        for station in stations_at(product, position)
        for cut in _station(product, station, copies[position], fill, random)
    ]
    cuts.sort(key=lambda cut: (cut.station.position, cut.turn))
    ids = random.sample([str(number + 1) for number in range(len(cuts))], len(cuts))
    cuts = [c._replace(task=evolve(c.task, id=id_)) for c, id_ in zip(cuts, ids, strict=True)]
    product = evolve(
        product,
        tasks={cut.task.id: cut.task for cut in cuts},
        order=tuple(sorted(ids, key=int)),
        precedences=frozenset(_precedences(cuts, sides, random)),
    )
    if family in ("floor", "all"):
        product = _with_rules(_with_equipment(product, cuts, copies, random), cuts, random)
    schedule = [(c.task.id, *c.station, c.turn, c.turn + c.task.time) for c in cuts]
    return Planted(product, schedule, workers)


def _station(
    product: Product, station: Station, copies: int, fill: float, random: Random
) -> Iterator[_Cut]:
    """Draws tasks until they fill the station as wanted, and every model keeps within the peak."""
    window, mix = copies * _CYCLE, evolve(product).mix._replace(rate_scale=10)
    while True:
        long = [random.randint(window - _CYCLE * 3 // 4, window - 150)] if copies > 1 else []
        sizes = _pieces(int(window * fill) - sum(long), random.randint(4, 11) - len(long), random)
        tasks = [_task(product, size, station.side, random) for size in sizes]
        tasks += [Task("", size * _SECOND, _side(station.side, random)) for size in long]
        # A last plain task makes up for what the models' times have lost or gained.
        load = sum(map(mix.weighted_load, tasks[1:])) / mix.scale / _SECOND
        rest = int(window * fill - load) + 1
        tasks[0] = Task("", rest * _SECOND, tasks[0].side)
        random.shuffle(tasks)
        clocks = [[0, *accumulate(each)] for each in zip(*map(mix.times, tasks), strict=True)]
        fits = max(each[-1] for each in clocks) <= mix.deadline(window * _SECOND)
        needed = max(mix.copies(task, _CYCLE * _SECOND) for task in tasks)
        if 0 < rest <= window - load and fits and needed == copies:
            break
    for index, task in enumerate(tasks):
        starts, finishes = ([each[index + end] for each in clocks] for end in (0, 1))
        yield _Cut(task, station, starts, finishes, sum(starts) // len(starts))


def _pieces(total: int, count: int, random: Random) -> list[int]:
    marks = 0, *sorted(random.sample(range(1, total), count - 1)), total
    return [after - before for before, after in pairwise(marks)]


def _side(side: str, random: Random) -> Side:
    return "E" if not side or random.random() < 0.5 else "L" if side == "L" else "R"


def _task(product: Product, seconds: int, side: str, random: Random) -> Task:
    task, draw = Task("", seconds * _SECOND, _side(side, random)), random.random()
    if not product.models or draw < 0.35:
        return task
    if draw < 0.43:
        return evolve(task, rate=Decimal(random.choice(("0.3", "0.5", "0.8"))))
    if draw < 0.63:
        skipping = random.sample(sorted(product.models), max(len(product.models) // 3, 1))
        return evolve(task, times=dict.fromkeys(skipping, 0))
    times = {m: max(round(seconds * random.uniform(0.65, 1.35)), 1) for m in product.models}
    return evolve(task, times={model: time * _SECOND for model, time in times.items()})


def _precedences(cuts: Sequence[_Cut], sides: int, random: Random) -> Iterator[tuple[str, str]]:
    reach = random.choice((12, 20, 30)) * sides
    for index, cut in enumerate(cuts):
        earlier = [
            other
            for other in cuts[max(index - reach, 0) : index]
            if other.station.position < cut.station.position
            or all(map(int.__le__, other.finishes, cut.starts))
        ]
        for other in random.sample(earlier, min(random.choice((0, 1, 1, 2, 2)), len(earlier))):
            yield other.task.id, cut.task.id


def _with_equipment(
    product: Product, cuts: Sequence[_Cut], copies: dict[int, int], random: Random
) -> Product:
    tasks, users = dict(product.tasks), dict[str, set[Station]]()
    for station in sorted({cut.station for cut in cuts}):
        here = [cut.task for cut in cuts if cut.station == station]
        kinds = random.sample((_FIXED, *_SCARCE, _FREE), random.choice((0, 1, 1, 2, 2)))
        strains = _pieces(random.randint(15, _STRAIN) + len(here), len(here), random)
        for task, strain in zip(here, strains, strict=True):
            needs = (random.choice(kinds),) if kinds and random.random() < 0.4 else ()
            tasks[task.id] = evolve(task, needs=needs, attributes={"strain": Decimal(strain - 1)})
            for kind in needs:
                users.setdefault(kind, set()).add(station)
    rules = {
        kind: Equipment(most=sum(copies[at.position] for at in users[kind]) + random.randint(0, 1))
        for kind in _SCARCE
        if kind in users
    }
    if _FIXED in users:
        rules[_FIXED] = Equipment(tuple(sorted(users[_FIXED])))
    caps = {"strain": Decimal(_STRAIN)}
    return evolve(product, tasks=tasks, equipment=rules, most_equipment=2, caps=caps)


def _with_rules(product: Product, cuts: Sequence[_Cut], random: Random) -> Product:
    stations = Counter(cut.station for cut in cuts)
    groups = [
        tuple(sorted(random.sample([cut.task.id for cut in cuts if cut.station == at], 2)))
        for at in random.sample(sorted(stations), max(len(stations) // 4, 2))
    ]
    apart: dict[tuple[str, ...], Scope] = {}
    while len(apart) < len(cuts) // 8:
        first, second = random.sample(cuts, 2)
        if first.station.position != second.station.position:
            pair = tuple(sorted((first.task.id, second.task.id)))
            apart[pair] = random.choice(("station", "position"))
    return evolve(product, groups=frozenset(groups), apart=apart)
