"""The one question that every method answers: is there a line within these sizes?

Times here are in steps (see `Instance.step`), and tasks are numbers.
"""

from collections.abc import Generator
from typing import NamedTuple, TypeAlias

LEFT, RIGHT, BOTH = 0, 1, 2
"""Sides. A one-sided line has only a left."""

WORKERS = (LEFT,), (RIGHT,), (LEFT, RIGHT)
"""The sides whose workers are busy with a task, by the side that it is on."""

ENDLESS = 10**30


class Question(NamedTuple):
    cycle: int
    load: int
    """The most work of one worker. Never more than the cycle."""
    stations: int
    """Each copy of a parallel one counts, so these are workers."""
    positions: int
    peak: int = ENDLESS
    """The latest that any model may finish, for each copy. The peak rule holds as well."""


Spot: TypeAlias = tuple[int, int]
"""A position and a side."""


class Placement(NamedTuple):
    position: int
    side: int
    start: int


Line: TypeAlias = tuple[Placement, ...]
"""A feasible placement for each task, by task number. With models, starts only give the order."""

Search: TypeAlias = Generator[None, None, Line | None]
"""It yields a *beat* after each small piece of work, so that searches can take turns."""
