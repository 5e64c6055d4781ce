"""The faults and notes gathered while a file is read, so that all are reported at once."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

from ...domain.errors import RefusedError
from ...domain.hints import Hint, Message, joined
from ...domain.model.precedence import find_loop, spell_path
from ...domain.model.product import Arc
from ...domain.wording import count, listing, shorten

# About a screenful. More are usually one mistake, repeated.
MOST_FAULTS = 30
# Each costs a search of the whole network, and one wrong precedence often closes them all.
MOST_LOOPS = 5


class Place(NamedTuple):
    """Where something stands: `Row 5` and `column C`, perhaps in another sheet or file."""

    number: int = 0
    column: str = ""
    within: str = ""
    noun: str = "row"

    def __str__(self) -> str:
        row = f"{self.noun} {self.number}" if self.number else ""
        return ", ".join(filter(None, [self.within, row, self.column]))


def line(number: int) -> Place:
    return Place(number, noun="line")


def quote(text: object, most: int = 40) -> str:
    """A user's text for a message: short, on one line, and with control characters spelled."""
    return repr(shorten(str(text), most))


class Findings:
    def __init__(self, source: str) -> None:
        self.source = source
        self.notes: list[str] = []
        self.faults: list[tuple[Place, str]] = []

    def note(self, *parts: str | Hint) -> None:
        if (text := Message(*parts)) not in self.notes:
            self.notes.append(text)

    def fault(self, place: Place, *parts: str | Hint) -> None:
        self.faults.append((place, Message(*parts)))

    def ask(self, *parts: str | Hint) -> None:
        """A doubt about the file as a whole, with the ways to settle it."""
        self.fault(Place(), *parts)

    @contextmanager
    def at(self, place: Place) -> Iterator[None]:
        """Keep a refusal from the block as a fault, and go on."""
        try:
            yield
        except RefusedError as error:
            self.fault(place, error.message)

    def check_loops(self, arcs: Mapping[Arc, Place]) -> None:
        rest = set(arcs)
        for _ in range(MOST_LOOPS):
            if not (loop := find_loop(rest)):
                return
            steps = list(pairwise(loop))
            rest.difference_update(steps)
            first, *others = sorted({arcs[step] for step in steps})
            path = spell_path(loop if len(loop) <= 20 else [*loop[:10], "…", *loop[-5:]])
            where = listing(place._replace(column="") for place in others)
            also = f" (with {where})" if others else ""
            self.fault(first, f"The precedences make the loop {path}{also}. Remove one of them.")

    def refuse_faults(self) -> None:
        if not self.faults:
            return
        faults = sorted(dict.fromkeys(self.faults), key=lambda f: (f[0].within, f[0].number))
        lines = [f"Cannot read {self.source}: {count(len(faults), 'fault')}."]
        for place, text in faults[:MOST_FAULTS]:
            where = str(place)
            lines.append(Message(f"  {where[0].upper()}{where[1:]}: " if where else "  ", text))
        if len(faults) > MOST_FAULTS:
            lines.append(f"  … and {len(faults) - MOST_FAULTS:,} more.")
        raise RefusedError(joined("\n", lines))
