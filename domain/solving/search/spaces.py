"""Which kind of space a line is searched in, with the loads and the layout that go with it.

A plain line does not wait for a plant's to be imported.
"""

from typing import TYPE_CHECKING

from ..instance.instance import Instance
from ..instance.question import Line, Question
from . import space as plain
from .layout import Layout
from .loads.position import PositionLoads
from .loads.station import JACKSON, StationLoads
from .plant import space as plant
from .priority_rules import PriorityRule
from .sampling import Sampler
from .two_ended import TwoEndedLoads, TwoEndedSpace

if TYPE_CHECKING:
    from .plant.loads import PlantLoads
    from .plant.sampling import PlantSampler

SUPPORTS = plant.SUPPORTS
"""What the beams, branch and bound and the descents know."""


def is_plant(instance: Instance) -> bool:
    """Whether the line has a rule that the plain space, which is the quicker, does not keep."""
    return not plain.SUPPORTS(instance)


def space_of(instance: Instance, question: Question) -> plain.Space:
    return (plant.PlantSpace if is_plant(instance) else plain.Space)(instance, question)


def directions(instance: Instance) -> tuple[Instance, ...]:
    """The ends to search from. One is often far easier than the other."""
    is_reversible = any(supports(instance) for supports in (plain.REVERSIBLE, *plant.REVERSIBLE))
    return (instance, instance.reversed) if is_reversible else (instance,)


def sampler_of(space: plain.Space, rule: PriorityRule) -> "Sampler | PlantSampler":
    if isinstance(space, plant.PlantSpace):
        from .plant.sampling import PlantSampler

        return PlantSampler(space, rule)
    return Sampler(space, rule)


def every_load(
    space: plain.Space, rule: PriorityRule
) -> "PlantLoads | PositionLoads | StationLoads | TwoEndedLoads":
    if isinstance(space, plant.PlantSpace):
        from .plant.loads import PlantLoads

        return PlantLoads(space)
    if isinstance(space, TwoEndedSpace):
        return TwoEndedLoads(space, rule, 0.5)
    if JACKSON(space.instance):
        return StationLoads(space, rule.priority(0.1), 0.5)
    return PositionLoads(space)


def layout_of(space: plain.Space, line: Line) -> Layout:
    if isinstance(space, plant.PlantSpace):
        from .plant.layout import PlantLayout

        return PlantLayout(space, line)
    return Layout(space, line)
