"""Random edits to small planned lines with models, copies and the rules of the floor."""

from decimal import Decimal
from random import Random

from attrs import evolve

from linewright.domain.constraints.registry import with_constraints
from linewright.domain.model.station import Lock, Station
from tests.domain.solving.repair.edits import Edit, planned
from tests.domain.solving.search.plant_lines import tiny_plant
from tests.plants import ONE


def plant_edit(seed, size):
    """A line with any rules, planned before it had them and before one more change."""
    product, random = tiny_plant(seed, size), Random(seed)
    bare, task = with_constraints(product, []), product.tasks[random.choice(product.order)]
    demands = {model: Decimal(random.randint(1, 9)) for model in bare.models}
    retimed = evolve(task, time=random.choice((task.time // 2, 2 * task.time)), times={})
    earlier = [
        bare,
        evolve(bare, models=demands, peak=Decimal(2)),
        evolve(bare, tasks={**bare.tasks, task.id: retimed}),
        evolve(bare, cycle=bare.cycle + 3 * ONE),
        evolve(bare, precedences=frozenset()),
        evolve(bare, parallel=not bare.parallel),
    ]
    before, pinned = planned(random.choice(earlier)), {}
    if task.id not in product.locks and random.random() < 0.3:
        side = task.side.replace("E", random.choice("LR")).strip("B") * (product.sides == 2)
        pinned[task.id] = Station(random.randint(1, 3), side)
    return Edit(evolve(product, homes=before.product.homes), before, pinned)


def with_pins_locked(edit):
    locks = {task: Lock(station) for task, station in edit.pinned.items()}
    return evolve(edit.product, locks={**edit.product.locks, **locks})
