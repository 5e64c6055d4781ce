"""A block of cells as a spreadsheet copies it, and the header that may have come along."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from ....domain.errors import RefusedError
from ...importers.meanings import meaning, without_unit
from ...importers.numbers import is_time
from ..pages.columns import GridColumn

# This is not CSV. Excel quotes a cell with a line break, and leaves `"A" pillar` as it is. So
# quotes wrap a cell only if it needs them, and never reach across a tab.
_CELL = re.compile(r'(?:"(?=[^"\t\n]*(?:\n|""))((?:[^"\t]|"")*+)"|([^\t\n]*))([\t\n])')
# What the page puts before a copied text that a spreadsheet would run as a formula.
_GUARD = re.compile(r"^'(?=\s*[=+@-])")
_LABELS = ("id", "name")
_VAGUE = ("task", "number", "sequence", "description")
"""Such a header may stand over ids or over names."""


def split_block(text: str) -> list[list[str]]:
    """The rows, which are all as wide as the widest."""
    rows: list[list[str]] = [[]]
    for cell in _CELL.finditer(re.sub(r"\r\n?", "\n", text).removesuffix("\n") + "\n"):
        quoted, plain, end = cell.groups()
        rows[-1].append(plain if quoted is None else quoted.replace('""', '"'))
        if end == "\n":
            rows.append([])
    rows = [[_GUARD.sub("", text) for text in row] for row in rows]
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows[:-1]]


def read_header(
    titles: Sequence[str], under: Sequence[GridColumn], known: Sequence[GridColumn]
) -> list[GridColumn | None] | None:
    """The column that each title names, or None if the row is no header.

    `under` holds the columns that the cells would go to by their places.
    """
    places = [*zip_longest(titles, under[: len(titles)])]
    named = [_named(title.strip(), place, known) for title, place in places]
    own = {column.title.casefold() for column in known}
    has_figures = any(is_time(title) and title.casefold() not in own for title in titles)
    # One known word may be a task's name, such as `Check cure time`.
    is_in_place = any(
        each and each is place for each, (_, place) in zip(named, places, strict=True)
    )
    keys = [each.key for each in named if each]
    if has_figures or not (is_in_place or len({*keys}) > 1 or own & {*map(str.casefold, titles)}):
        return None
    for column in filter(None, named):
        if keys.count(column.key) > 1:
            both = (repr(t) for t, each in zip(titles, named, strict=True) if each is column)
            raise RefusedError(
                f"The headers {' and '.join(both)} both mean {column.title}. Rename one, or copy "
                "the cells without the header."
            )
    return named


def _named(title: str, place: GridColumn | None, known: Sequence[GridColumn]) -> GridColumn | None:
    kind, bare = meaning(title), without_unit(title).casefold()
    same = [each for each in known if without_unit(each.title).casefold() == bare]
    if place in same or (kind in _VAGUE and place and place.key in _LABELS):
        return place
    return next(iter(same or [each for each in known if each.key == kind]), None)
