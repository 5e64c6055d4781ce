"""How long a page may search while the browser waits for it."""

from collections.abc import Iterable

from ...domain.errors import RefusedError
from ...domain.model.times import TICKS, parse_time

LONGEST_WAIT = 60
"""Seconds. The page waits for its answer, and cannot stop the search."""


def check_patience(subjects: Iterable[str]) -> None:
    """Of a study, whose time limit covers all its searches."""
    for name, _, seconds in (subject.partition("=") for subject in subjects):
        if name == "seconds" and parse_time(seconds, "s", "time limit") > LONGEST_WAIT * TICKS["s"]:
            raise RefusedError(
                f"This page waits at most {LONGEST_WAIT} s. The command line can search for longer."
            )
