"""Which kind of space a line is searched in, with the loads that go with it."""

from ..instance.instance import Instance
from ..instance.question import Line, Question
from . import space
from .layout import Layout
from .loads.position import PositionLoads
from .loads.station import JACKSON, StationLoads
from .plant import space as plant
from .plant.layout import PlantLayout
from .plant.loads import PlantLoads
from .plant.sampling import PlantSampler
from .priority_rules import PriorityRule
from .sampling import Sampler

SUPPORTS = plant.SUPPORTS
"""What the beams, branch and bound and the descents know."""


def is_plant(instance: Instance) -> bool:
    """Whether the line needs more than the plain space, which is the quicker, keeps to."""
    return not space.SUPPORTS(instance)


def space_of(instance: Instance, question: Question) -> space.Space:
    return (plant.PlantSpace if is_plant(instance) else space.Space)(instance, question)


def directions(instance: Instance) -> tuple[Instance, ...]:
    """The ends to search from. One is often far easier than the other."""
    is_reversible = any(supports(instance) for supports in (space.REVERSIBLE, *plant.REVERSIBLE))
    return (instance, instance.reversed) if is_reversible else (instance,)


def sampler_of(where: space.Space, rule: PriorityRule) -> Sampler | PlantSampler:
    return (
        PlantSampler(where, rule) if isinstance(where, plant.PlantSpace) else Sampler(where, rule)
    )


def every_load(where: space.Space, rule: PriorityRule) -> PlantLoads | PositionLoads | StationLoads:
    if isinstance(where, plant.PlantSpace):
        return PlantLoads(where)
    if JACKSON(where.instance):
        return StationLoads(where, rule.priority(0.1), 0.5)
    return PositionLoads(where)


def layout_of(where: space.Space, line: Line) -> Layout:
    return PlantLayout(where, line) if isinstance(where, plant.PlantSpace) else Layout(where, line)
