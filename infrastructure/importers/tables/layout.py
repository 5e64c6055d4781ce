"""Showing a reading: the sheet with its rows and columns marked, and the options that repeat it."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from attrs import evolve

from ....domain.model.product import Product
from ....domain.wording import shorten
from ..reading import ImportOptions, RowUse, SheetColumn, SheetRow, TableLayout
from .selection import skipped_labels
from .table import Column, Table

# A page of this size is still quick to draw. Totals and scratch stand at a long sheet's end.
_FIRST_ROWS, _LAST_ROWS, _ODD_ROWS, _COLUMNS, _CHARACTERS = 120, 20, 60, 60, 60


def lay_out(
    table: Table,
    roles: Mapping[str, Sequence[Column]],
    tasks: Collection[int],
    options: ImportOptions,
    sheets: tuple[str, ...],
) -> TableLayout:
    """`tasks` holds the numbers of the rows that were read as tasks."""
    sheet, labels = table.sheet, table.labels()
    role_of = {column: role for role in reversed([*roles]) for column in roles[role]}
    shown = table.columns[:_COLUMNS]
    uses: dict[int, RowUse] = dict.fromkeys(tasks, "task")
    uses |= dict.fromkeys((row.number for row in table.header), "header")
    rows = sheet.grid.rows
    odd = [row for above, row in pairwise(rows) if row.number not in uses and above.number in uses]
    window = {r.number: r for r in (*rows[:_FIRST_ROWS], *odd[:_ODD_ROWS], *rows[-_LAST_ROWS:])}
    return TableLayout(
        sheets,
        sheet.name or None,
        tuple(labels.values()),
        {role: "+".join(labels[c] for c in columns) for role, columns in roles.items()},
        transposed=sheet.turned,
        window_columns=tuple(
            SheetColumn(sheet.column_label(c.at), labels[c], role_of.get(c)) for c in shown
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
        row_count=len(rows),
        pinned=_pinned(table, options),
    )


def _pinned(table: Table, options: ImportOptions) -> ImportOptions:
    """Only what the user said is pinned. The rest is worked out, and checked, afresh."""
    rows, sheet = table.sheet.grid.rows, table.sheet
    kept = [*table.above, *table.header, *table.rows]
    chose_rows = options.rows or options.skip_rows
    return evolve(
        options,
        cycle=None,
        precedences=None,
        stored=Product(),
        sheet=options.sheet and sheet.name,
        columns={role: table.by_header(label) for role, label in options.columns.items()},
        rows=options.rows if sheet.turned and not (options.rows or "")[:1].isalpha() else None,
        skip_rows=tuple(skipped_labels(rows, kept, options)) if chose_rows else (),
    )
