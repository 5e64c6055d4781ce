"""A block of cells as a spreadsheet copies it, and the header that may have come along."""

import re
from collections.abc import Mapping, Sequence

from ....domain.errors import RefusedError
from ...importers.meanings import is_none, meaning, mentions, without_unit
from ...importers.numbers import is_time
from ...importers.tables.details import value_class
from ...importers.tables.models import model_key, model_name
from ...importers.tables.table import Column
from ...importers.vocabulary import YES, fold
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
    rows: Sequence[Sequence[str]], under: Sequence[GridColumn], known: Sequence[GridColumn]
) -> list[GridColumn | None] | None:
    """The column that each cell of the first row names, or None if that row is no header.

    `under` holds the columns that the cells would go to by their places.
    """
    titles = [title.strip() for title in rows[0]]
    by_key = {column.key: column for column in known}
    named = _named(titles, under, known)
    # `Torque tool` is as likely a cell as a header, so it does not make its row one.
    telling = [*named]
    for at, title in enumerate(titles):
        if not named[at]:
            cells = [text for row in rows[1:] if not is_none(text := row[at].strip())]
            named[at] = column = by_key.get(_detail(title, cells))
            telling[at] = column if column and column.is_number else None
    keys = [each.key for each in named if each]
    words = {title.casefold() for title in titles if len(title) > 2 and not is_time(title)}
    # A model may be named `L` or `250`, so such a title counts only beside a word.
    has_figures = any(is_time(t) and not (c and words) for t, c in zip(titles, named, strict=True))
    # One known word may be a task's name, such as `Check cure time`.
    is_in_place = any(each is place for each, place in zip(telling, under, strict=False))
    is_own = any(column.title.casefold() in words for column in known)
    if has_figures or not (
        is_in_place or is_own or len({each.key for each in telling if each}) > 1
    ):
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
    if column := next(details, None) or _model(title, by_key):
        return column
    return None if kind in _VAGUE else by_key.get(kind or "")


def _model(title: str, by_key: Mapping[str, GridColumn]) -> GridColumn | None:
    """`Time Sport (s)`, `Model Sport` or `Sport (40%)`."""
    models = [each for each in by_key.values() if each.holds == "times"]
    if not models or len(title) < 3:
        return None
    key = model_key(model_name(Column(0, title, None, title, "")))
    found = [each for each in models if model_key(each.title) == key]
    return found[0] if len(found) == 1 else None


def _detail(title: str, cells: Sequence[str]) -> str:
    """The key of the detail that an import would find here. `cells` leaves out the blanks."""
    figures = [bool(re.match(r"-?[.,]?\d", text)) for text in cells]
    is_numeric = 2 * sum(figures) >= len(cells)
    if mentions(title, "take rate") and is_numeric:
        return "rate"
    if mentions(title, "spread") and is_numeric:
        return "" if "%" in title or mentions(title, "variance", "variation") else "spread"
    if meaning(title) in ("time", "line time") or any(map(is_time, cells)):
        return ""
    if mentions(title, "needs") and not any(fold(text) in YES | {"x"} for text in cells):
        return "needs"
    return "value" if cells and value_class(title) == "value-adding" else ""
