"""Keeping what a chart would otherwise work out again."""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar
from weakref import finalize

remembered = lru_cache(maxsize=8192, typed=True)
"""The workbench draws the line after every edit, and most of its pieces are as they were.
The size holds the pieces of a line of a few thousand tasks."""

_Subject = TypeVar("_Subject")
_Result = TypeVar("_Result")


def once_each(work: Callable[[_Subject], _Result]) -> Callable[[_Subject], _Result]:
    """For a pass over a whole line or product, which a report would repeat on every sheet."""
    known: dict[int, _Result] = {}

    def recall(subject: _Subject) -> _Result:
        if id(subject) not in known:
            known[id(subject)] = work(subject)
            finalize(subject, known.pop, id(subject), None)
        return known[id(subject)]

    return recall
