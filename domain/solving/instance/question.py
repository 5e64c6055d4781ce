"""The one question that every method answers: is there a line within these sizes?

Times here are in steps (see `Instance.step`), and tasks are numbers.
"""

from collections.abc import Generator
from typing import NamedTuple, TypeAlias

LEFT, RIGHT, BOTH = 0, 1, 2
"""Sides. A one-sided line has only a left."""

WORKERS = (LEFT,), (RIGHT,), (LEFT, RIGHT)
"""The sides whose workers are busy with a task, by the side that it is on."""


class Question(NamedTuple):
    cycle: int
    load: int
    """The most work at one station. Never more than the cycle."""
    stations: int
    positions: int


Spot: TypeAlias = tuple[int, int]
"""A position and a side."""


class Placement(NamedTuple):
    position: int
    side: int
    start: int


Line: TypeAlias = tuple[Placement, ...]
"""A feasible placement for each task, by task number."""

Search: TypeAlias = Generator[None, None, Line | None]
"""It yields a *beat* after each small piece of work, so that searches can take turns."""
