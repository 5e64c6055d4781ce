"""Showing a reading: the sheet with its rows and columns marked, and the options that repeat it."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from attrs import evolve

from ....domain.hints import Message, Option
from ....domain.model.product import Product
from ....domain.wording import listing, shorten
from ..findings import quote
from ..meanings import header_unit, unit_word
from ..reading import ImportOptions, RowUse, SheetColumn, SheetRow, TableLayout
from ..sheets.cells import Book, Row
from .rows import Rows
from .selection import skipped_labels
from .table import Column, Table

# A page of this size is still quick to draw. Totals and scratch stand at a long sheet's end.
_FIRST_ROWS, _LAST_ROWS, _ODD_ROWS, _COLUMNS, _CHARACTERS = 120, 20, 60, 60, 60
_TAKT = re.compile(
    r"((?:\btakt|cycle.time|zykluszeit|temps de cycle|ciclo|çevrim|节拍|タクト|택트)\D{0,20}?)"
    r"(\d+(?:[.,:]\d+)*) ?([^\W\d]*)",
    re.IGNORECASE,
)


def describe(
    book: Book,
    rows: Rows,
    spans: Mapping[str, Sequence[Column]],
    unused: Sequence[Column],
    kept: Sequence[Column],
    options: ImportOptions,
) -> list[str]:
    """The reading in words."""
    table, timing, tasks = rows.table, rows.timing, rows.tasks
    sheet = f", sheet {quote(table.sheet.name)}" if table.sheet.name else ""
    header = f"the header in {table.name_rows(table.header)}" if table.header else "no header"
    across = " and a column for each task" * table.sheet.turned
    down, along = ("Rows", "Columns") if across else ("Columns", "Rows")
    shown = {
        role: listing(span, 6) for role, span in spans.items() if span[1:] == [] or role != "time"
    }
    notes = [
        Message("Read as ", book.format, f"{sheet}, with {header}{across}."),
        f"{down}: {', '.join(f'{role} = {shown[role]}' for role in shown)}.",
    ]
    if timing.columns[1:] or timing.factors:
        notes.append(f"Each time is {timing}.")
    if (repeats := rows.of_kind("repeat")) and "model" not in rows.roles:
        notes.append(f"The {len(repeats + tasks):,} rows are readings. Each task has their mean.")
    elif repeats:
        notes.append("A model with no row for a task skips it.")
    if kept:
        notes.append(f"{down} kept as attributes: {listing(kept, 30)}.")
    if unused := [column for column in unused if column not in kept]:
        notes.append(f"{down} not used: {listing(unused, 30)}.")
    if skipped := [*table.above, *rows.of_kind("total", "phase", "other")]:
        told = (
            f"{table.sheet.row_label(row.number)} ({quote(next(filter(None, row.texts), ''), 30)})"
            for row in skipped
        )
        notes.append(f"{along} skipped: {listing(told, 20)}.")
    if tasks and (options.rows or options.skip_rows):
        notes.append(f"As chosen, the tasks are in {table.name_rows(tasks)}.")
    if options.cycle is None:
        notes += _offer_takt([*table.sheet.grid.titles, *table.header, *skipped[:200]])
    return [*notes, *table.sheet.grid.notes]


def _offer_takt(rows: Sequence[Row]) -> list[str]:
    """It is not taken, as a title may give last year's, or what the line achieves."""
    found = set()
    for row in rows:
        for label, number, word in _TAKT.findall(" ".join(filter(None, row.texts))[:500]):
            scale = unit_word(word) or header_unit(re.sub(r"[^\w()\[\] ]", "", label))
            found.add(number.replace(",", ".") + (scale.name if scale else ""))
    if len(found) > 1:
        return [
            Message(
                f"The file gives the cycle times {listing(sorted(found))}. ",
                Option("cycle"),
                " sets one.",
            )
        ]
    told = "The file gives a cycle time of {}, which is not taken. "
    return [Message(told.format(cycle), Option("cycle", cycle), " takes it.") for cycle in found]


def lay_out(
    table: Table,
    roles: Mapping[str, Sequence[Column]],
    kept: Sequence[Column],
    rows: Rows | None,
    options: ImportOptions,
    sheets: tuple[str, ...],
) -> TableLayout:
    """`rows` is None if the reader did not get as far as those."""
    sheet, labels = table.sheet, table.labels()
    role_of = {column: role for role in reversed([*roles]) for column in roles[role]}
    shown = table.columns[:_COLUMNS]
    tasks = rows.of_kind("task", "repeat", "more parts") if rows else table.rows
    uses: dict[int, RowUse] = {row.number: "task" for row in tasks}
    uses |= dict.fromkeys((row.number for row in table.header), "header")
    lines = sheet.grid.rows
    odd = [row for above, row in pairwise(lines) if row.number not in uses and above.number in uses]
    window = {r.number: r for r in (*lines[:_FIRST_ROWS], *odd[:_ODD_ROWS], *lines[-_LAST_ROWS:])}
    return TableLayout(
        sheets,
        sheet.name or None,
        tuple(labels.values()),
        {role: "+".join(labels[c] for c in columns) for role, columns in roles.items()},
        transposed=sheet.turned,
        window_columns=tuple(
            SheetColumn(sheet.column_label(c.at), labels[c], role_of.get(c), c in kept)
            for c in shown
        ),
        window_rows=tuple(
            SheetRow(
                number,
                sheet.row_label(number),
                uses.get(number, "left out"),
                tuple(shorten(row.text(c.at), _CHARACTERS) for c in shown),
            )
            for number, row in sorted(window.items())
        ),
        row_count=len(lines),
        pinned=_pinned(table, options, bool(rows and rows.overruled)),
    )


def _pinned(table: Table, options: ImportOptions, overruled: bool) -> ImportOptions:
    """Only what the user said is pinned. The rest is worked out, and checked, afresh."""
    rows, sheet = table.sheet.grid.rows, table.sheet
    kept = [*table.above, *table.header, *table.rows]
    by_numbers = sheet.turned and not (options.rows or "")[:1].isalpha()
    return evolve(
        options,
        cycle=None,
        manual=False,
        precedences=None,
        stored=Product(),
        sheet=options.sheet and sheet.name,
        columns={role: table.by_header(label) for role, label in options.columns.items()},
        # An open range still says that all the rows are tasks.
        rows=options.rows if by_numbers else ":" if overruled else None,
        skip_rows=tuple(skipped_labels(rows, kept, options))
        if options.rows or options.skip_rows
        else (),
    )
