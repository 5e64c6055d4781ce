"""Tasks that cannot go just anywhere: those that need fixed equipment, or a parallel position."""

from ...constraints.requirements import Confinement
from .instance import Instance
from .question import WORKERS, Spot
from .rules import CLOSED, SIDE_LETTERS, Rules


def long_tasks(instance: Instance) -> dict[int, int]:
    """Those that make their position parallel at the product's cycle time, each with its copies."""
    cycle = instance.product.cycle
    if not (cycle and instance.product.parallel):
        return {}
    copies = {task: instance.models.copies(task, cycle) for task in instance.network.order}
    return {task: each for task, each in copies.items() if each > 1}


def confined_spots(rules: Rules) -> dict[int, frozenset[Spot]]:
    """For each confined task and its mates, every position and side that they may all take."""
    found: dict[int, frozenset[Spot]] = {}
    letters = SIDE_LETTERS[rules.sides]
    for rule in rules.every(Confinement):
        equipped = {(at, letters.index(side)) for at, side in rule.stations if side in letters}
        equipped = {spot for spot in equipped if rules.limits.get(spot) != CLOSED}
        for task in rule.tasks:
            spots = frozenset(
                (position, side)
                for position, _ in equipped
                for side in rules.allowed_sides[task]
                if all((position, worker) in equipped for worker in WORKERS[side])
            )
            found.update(dict.fromkeys(rules.mates[task], spots & found.get(task, spots)))
    return found
