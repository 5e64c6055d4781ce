"""A block of cells as a spreadsheet copies it, and the header that may have come along."""

import re
from collections.abc import Mapping, Sequence

from ....domain.errors import RefusedError
from ...importers.meanings import meaning, without_unit
from ...importers.numbers import is_time
from ..pages.columns import GridColumn

# This is not CSV. Excel quotes a cell with a line break, and leaves `"A" pillar` as it is. So
# quotes wrap a cell only if it needs them, and never reach across a tab.
_CELL = re.compile(r'(?:"(?=[^"\t\n]*(?:\n|""))((?:[^"\t]|"")*+)"|([^\t\n]*))([\t\n])')
# What the page puts before a copied text that a spreadsheet would run as a formula.
_GUARD = re.compile(r"^'(?=\s*[=+@-])")
_VAGUE = {
    "number": ("id",),
    "task": ("id", "name"),
    "sequence": ("id",),
    "description": ("name", "description"),
}
"""The meanings of a header that leave its column open, and those that it may be."""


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
    named = _named(titles, under, known)
    keys = [each.key for each in named if each]
    words = {title.casefold() for title in titles if len(title) > 2 and not is_time(title)}
    # A model may be named `L` or `250`, so such a title counts only beside a word.
    has_figures = any(is_time(t) and not (c and words) for t, c in zip(titles, named, strict=True))
    # One known word may be a task's name, such as `Check cure time`.
    is_in_place = any(each is place for each, place in zip(named, under, strict=False))
    is_own = any(column.title.casefold() in words for column in known)
    if has_figures or not (is_in_place or is_own or len({*keys}) > 1):
        return None
    for column in filter(None, named):
        if keys.count(column.key) > 1:
            both = (repr(t) for t, each in zip(titles, named, strict=True) if each is column)
            raise RefusedError(
                f"The headers {' and '.join(both)} both mean {column.title}. Rename one, or copy "
                "the cells without the header."
            )
    return named


def _named(
    titles: Sequence[str], under: Sequence[GridColumn], known: Sequence[GridColumn]
) -> list[GridColumn | None]:
    """The plain titles choose first, and the vague ones take what those have left."""
    by_key = {column.key: column for column in known}
    named = [_plainly(title, by_key) for title in titles]
    for kind, keys in _VAGUE.items():
        for at, title in enumerate(titles):
            if not named[at] and meaning(title) == kind:
                free = [by_key[key] for key in keys if by_key[key] not in named]
                named[at] = next((e for e in (*under[at : at + 1], *free) if e in free), None)
    return named


def _plainly(title: str, by_key: Mapping[str, GridColumn]) -> GridColumn | None:
    kind, own = meaning(title), (title.casefold(), without_unit(title).casefold())
    details = (each for each in by_key.values() if each.detail and each.title.casefold() in own)
    return next(details, None) or (None if kind in _VAGUE else by_key.get(kind or ""))
