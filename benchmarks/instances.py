"""Seeded products, so that every benchmark runs from a clone."""

from itertools import pairwise
from pathlib import Path
from random import Random

from attrs import evolve

from linewright.domain.model.product import Product
from linewright.domain.model.task import Task
from linewright.domain.model.times import TICKS
from linewright.domain.projection.balance import balance
from linewright.infrastructure.exporters.exporting import export_product

ROOT = Path(__file__).parent.parent
VEHICLE = ROOT / "infrastructure" / "examples" / "vehicle.csv"
FIXTURES = ROOT / "tests" / "data" / "fixtures.csv"
FLOOR = 34
"""The locations on the floor that the vehicle's fixtures stand on."""


def generated(size: int, sides: int, predecessors: int) -> Product:
    """With no predecessors, every task searches the line from its start: the hardest case."""
    chance, ids = Random(size), [str(number) for number in range(size)]
    tasks = {each: Task(each, chance.randint(3, 150), chance.choice("EEELR")) for each in ids}
    arcs = frozenset(
        (ids[chance.randrange(max(number - 30, 0), number)], ids[number])
        for number in range(1, size)
        for _ in range(chance.randint(0, predecessors))
    )
    return Product(None, tasks, tuple(ids), arcs, sides, 400)


def chain(size: int) -> Product:
    """The deepest network: each task waits for the one before."""
    product = generated(size, 1, 0)
    return evolve(product, precedences=frozenset(pairwise(product.order)))


def wide(size: int) -> Product:
    """The widest network: one task comes first, one last, and the rest in any order."""
    product = generated(size, 2, 0)
    first, *middle, last = product.order
    arcs = frozenset(arc for task in middle for arc in ((first, task), (task, last)))
    return evolve(product, precedences=arcs)


def planted(stations: int, sides: int, seed: int, idle: int = 20) -> Product:
    """A product cut from a line of `stations`, each idle for at most `idle` of a cycle of 1000.

    That line is optimal: its work alone rules out one station fewer.
    """
    chance, cycle = Random(seed), 1000
    idle = min(idle, (cycle - 1) // stations)
    pieces = []
    for station in range(stations):
        load = cycle - chance.randint(0, idle)
        cuts = sorted(chance.sample(range(1, load), chance.randint(3, 9)))
        side = "LR"[station % 2] if sides == 2 else "E"
        for start, finish in pairwise([0, *cuts, load]):
            pieces.append((station // sides, start, finish, chance.choice(["E", "E", side])))
    pieces.sort()
    ids = [str(number) for number in chance.sample(range(1, len(pieces) + 1), len(pieces))]
    tasks, arcs = {}, set()
    for index, (position, start, finish, side) in enumerate(pieces):
        tasks[ids[index]] = Task(ids[index], finish - start, side)
        for earlier in chance.choices(range(max(index - 20, 0), index + 1), k=2):
            if (pieces[earlier][0], pieces[earlier][2]) <= (position, start):
                arcs.add((ids[earlier], ids[index]))
    return Product(None, tasks, tuple(sorted(ids, key=int)), frozenset(arcs), sides, cycle)


def written(product: Product, path: Path) -> Path:
    """As a JSON file to import, with a second for each tick."""
    second = TICKS["s"]
    tasks = {key: evolve(task, time=task.time * second) for key, task in product.tasks.items()}
    product = evolve(product, tasks=tasks, unit="s", cycle=(product.cycle or 0) * second)
    path.write_bytes(export_product(balance(product), "json", {}).data)
    return path
