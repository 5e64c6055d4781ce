"""The part of a sheet that the user points at, and how to find it again in next week's file."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from math import inf

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.hints import Option
from ..findings import quote
from ..reading import ImportOptions
from ..sheets.cells import Grid, Row, Sheet, column_index, is_blank
from .table import MOST_COLUMNS

_ONWARD = "…"
"""Beside a row's label, all the rows on that side of it."""


def row_range(options: ImportOptions, turned: bool) -> tuple[float, float]:
    """The first and last row. On a sheet that is turned, they are given as column letters."""
    text = (options.rows or ":").strip()
    if ends := re.fullmatch(r"([0-9]{0,9}) ?[:-] ?([0-9]{0,9})", text):
        first, last = float(ends[1] or 1), float(ends[2] or inf)
        if first <= last:
            return (1, inf) if turned else (first, last)
    elif options.transpose and (ends := re.fullmatch("([A-Za-z]{1,3}):([A-Za-z]{0,3})", text)):
        return column_index(ends[1]) + 1, column_index(ends[2]) + 1 or inf
    raise RefusedError(
        f"{quote(text)} is not a range of rows. Give ",
        Option("rows"),
        " as FIRST:LAST, as in 5:40.",
    )


def turned(sheet: Sheet, options: ImportOptions, end: float) -> Sheet:
    """The sheet above the row `end`, with its columns as rows."""
    return evolve(sheet, load=partial(_turned, sheet, options, end), turned=True)


def _turned(sheet: Sheet, options: ImportOptions, end: float) -> Grid:
    by_letters = re.search("[A-Za-z]", options.rows or "")
    first, last = (1, inf) if by_letters else row_range(options, turned=False)
    rows = [row for row in sheet.grid.rows if first <= row.number <= min(last, end - 1)]
    if rows and rows[-1].number > MOST_COLUMNS:
        raise RefusedError(f"Tasks across columns must stand in the first {MOST_COLUMNS} rows.")
    widths = [sum(map(bool, row.texts)) for row in rows]
    start = next((at for at, width in enumerate(widths) if width > min(3, max(widths) - 2)), 0)
    cells = {row.number: row.cells for row in rows[start:]}
    lines = zip_longest(*(cells.get(n + 1, ()) for n in range(max(cells, default=0))), fillvalue="")
    merged = [((left, top), (right, low)) for (top, left), (low, right) in sheet.grid.merged]
    columns = [Row(number, line) for number, line in enumerate(lines, 1) if not is_blank(line)]
    return Grid(columns, merged, sheet.grid.notes, rows[:start])


def without_skipped(rows: Sequence[Row], skipped: Sequence[int | str]) -> Sequence[Row]:
    numbers = {each for each in skipped if isinstance(each, int)}
    first, last = 0.0, inf
    if wanted := {each for each in skipped if isinstance(each, str)}:
        for number, label in _labels(rows).items():
            numbers |= {number} if label in wanted else set()
            first = number if f"{_ONWARD} {label}" in wanted else first
            last = number if f"{label} {_ONWARD}" in wanted else last
    kept = (row for row in rows if first < row.number < last and row.number not in numbers)
    return list(kept) if skipped else rows


def skipped_labels(rows: Sequence[Row], kept: Sequence[Row], options: ImportOptions) -> list[str]:
    """What `without_skipped` needs to leave out the same rows after others have come and gone."""
    if not kept or len(kept) == len(rows):
        return []
    labels, numbers = _labels(rows), {row.number for row in kept}
    first, last = kept[0].number, kept[-1].number
    # A task that is left out by its number may have others added under it.
    alone = {n for n in labels if n in options.skip_rows or labels[n] in options.skip_rows}
    alone |= {n for n in labels if first < n < last and n not in numbers}
    above = [f"{_ONWARD} {labels[n]}" for n in labels if n < first and n not in alone]
    below = [f"{labels[n]} {_ONWARD}" for n in labels if n > last and n not in alone]
    return [*above[-1:], *(labels[n] for n in sorted(alone)), *below[:1]]


def _labels(rows: Sequence[Row]) -> dict[int, str]:
    """By number, each row's first words, and which of the rows with those words it is."""
    words = {}
    for row in rows:
        texts = [text for text in row.texts if text] or [""]
        words[row.number] = next(filter(re.compile(r"[^\W\d]{3}").search, texts), texts[0])[:80]
    uses, seen = Counter(words.values()), Counter[str]()
    for number, text in words.items():
        seen[text] += 1
        words[number] = f"{text} ({seen[text]} of {uses[text]})" if uses[text] > 1 else text
    return words
