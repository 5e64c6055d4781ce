"""The tables that a file holds, and which of them lists the tasks."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.hints import Message, Option, Remedy, joined
from ....domain.wording import count, listing
from ..findings import quote
from ..meanings import meaning
from ..reading import SHEETS, ImportOptions
from ..sheets.cells import Book, Sheet
from ..vocabulary import fold
from .headers import ROWS_SEARCHED, find_table
from .matrix import find_matrix
from .pairs import is_named_for_precedences
from .parts import as_parts
from .selection import row_range, turned, without_skipped
from .splitting import MOST_TABLES, runs_across, side_by_side, stacked_tables, unpacked
from .table import LINKS, TIMES, Table
from .weighing import Claim, claim_of, is_rival


class Candidates(NamedTuple):
    tasks: Table
    others: Sequence[Table]
    """The other tables on its sheet, and on every other sheet that can be read."""
    doubt: str
    """The question to ask, if another table may be the one."""
    rivals: Sequence[Table]


def find_candidates(
    book: Book, options: ImportOptions, named: Sequence[str], *, is_export: bool = False
) -> Candidates:
    """`named` holds the columns that the user has pointed out. An export's table is never split."""
    wanted = [_named_sheet(book, options.sheet)] if options.sheet else []
    searched = wanted or [sheet for sheet in book.sheets if not sheet.hidden]
    try:
        tables = [table for sheet in searched for table in _tables_on(sheet, options, named)]
    except RefusedError as error:
        # The sheet that cannot be read may be the one with the tasks, so it is never passed over.
        hint = Message(" If the tasks are on another sheet, choose it with ", Option("sheet"), ".")
        raise RefusedError(error.message, hint if len(searched) > 1 else "") from None
    if not tables:
        hidden = listing(quote(sheet.name) for sheet in book.sheets if sheet.hidden)
        hint = Message(
            " Hidden sheets are read only when ", Option("sheet"), f" names one: {hidden}."
        )
        raise RefusedError("The file holds no table.", hint if hidden else "")
    claims = {table: claim_of(table, named) for table in tables}
    best = max(tables, key=lambda table: (claims[table], len(table.rows)))
    rivals = [table for table in tables if table is best or is_rival(table, best, claims, named)]
    beside = [table for table in tables if table.sheet.name == best.sheet.name]
    elsewhere = [table for table in tables if table not in beside]
    if options.rows or options.skip_rows:
        rivals = [t for t in rivals if t is best or not (options.rows and t in beside)]
        best = _selected(best, [t for t in beside if t.sheet is best.sheet], options, named)
    own = {row.number for row in (*best.header, *best.rows)}
    beside = [
        t
        for t in beside
        if t.rows and (t.sheet is not best.sheet or own.isdisjoint(r.number for r in t.rows))
    ]
    for sheet in book.sheets:
        if sheet not in searched and not sheet.hidden:
            elsewhere += _if_readable(sheet)
    best, *right = [best] if is_export else side_by_side(unpacked(best, named), named)
    others = [
        *right,
        *(evolve(t, within=f"the table in {t.name_rows(t.rows)}") for t in beside),
        *(evolve(t, within=f"sheet {quote(t.sheet.name)}") for t in elsewhere),
    ]
    return Candidates(best, others, _which(rivals) if len(rivals) > 1 else "", rivals)


def _named_sheet(book: Book, wanted: str) -> Sheet:
    names = [sheet.name for sheet in book.sheets]
    if names == [""]:
        raise RefusedError("The file is text and has no sheets. Leave out ", Option("sheet"), ".")
    numbers = [str(number) for number in range(1, len(names) + 1)]
    for spellings, text in (names, wanted), ([*map(fold, names)], fold(wanted)), (numbers, wanted):
        if text in spellings:
            return book.sheets[spellings.index(text)]
    raise RefusedError(
        f"There is no sheet {quote(wanted)}. There are {listing(map(quote, names), 30)}."
    )


def _if_readable(sheet: Sheet) -> list[Table]:
    try:
        return stacked_tables(sheet, sheet.grid.rows, ())
    except RefusedError:
        if meaning(sheet.name) in (*LINKS, "parts"):
            raise
        return []


def _tables_on(sheet: Sheet, options: ImportOptions, named: Sequence[str]) -> list[Table]:
    upright = stacked_tables(sheet, sheet.grid.rows, named)
    is_parts = any(as_parts(table) and not claim_of(table, ()) for table in upright)
    if options.transpose is False or is_named_for_precedences(sheet) or is_parts:
        return upright
    claims = {claim_of(table, ()) for table in upright}
    if options.transpose:
        turn = claims != {Claim.NONE}
    else:
        turn = not (Claim.TASKS in claims or options.rows) and runs_across(
            sheet.grid.rows[:ROWS_SEARCHED]
        )
    if not turn:
        return upright
    # A list of precedences under the tasks stands upright all the same.
    filled = {row.number for row in sheet.grid.rows}
    below = [table for table in upright[1:] if table.rows and not claim_of(table, ())]
    below = [
        t for t in below if (*t.header, *t.rows)[0].number - 1 not in filled or not find_matrix(t)
    ]
    end = min((row.number for table in below for row in (*table.header, *table.rows)), default=inf)
    sheet = turned(sheet, options, end)
    return [*stacked_tables(sheet, sheet.grid.rows, named), *below]


def _which(tables: Sequence[Table]) -> str:
    sheets = list(dict.fromkeys(quote(table.sheet.name) for table in tables))
    options = [Option("sheet")] if len(sheets) > 1 else []
    options += [Option("rows")] if len(sheets) < len(tables) else []
    where = f"on any of the sheets {listing(sheets)}" if len(sheets) > 1 else "in several tables"
    lines = [Message(f"The tasks may be {where}. Choose with ", joined(" and ", options), ".")]
    if len(sheets) == len(tables) and len({len(table.columns) for table in tables}) == 1:
        lines[0] = Message(
            lines[0], " If each is a model's, give ", Remedy.USE_COLUMNS("model", SHEETS), "."
        )
    for table in tables[:MOST_TABLES]:
        sheet = f"sheet {quote(table.sheet.name)}, " if table.sheet.name else ""
        rows = table.name_rows(table.rows) if table.rows else count(0, "row")
        lines.append(Message(f"  In {sheet}{rows}: {table.show(table.columns[:4])}"))
    return joined("\n", lines)


def _selected(
    best: Table, tables: Sequence[Table], options: ImportOptions, named: Sequence[str]
) -> Table:
    """The user's rows, under the header that they have or that stands above them."""
    sheet = best.sheet
    first, last = row_range(options, sheet.turned)
    rows = without_skipped(sheet.grid.rows, options.skip_rows)
    if not (inside := [row for row in rows if first <= row.number <= last]):
        raise RefusedError("The rows that were chosen hold nothing. Correct ", Option("rows"), ".")
    if not options.rows:
        found = stacked_tables(sheet, rows, named) if options.skip_rows else tables
        return max(found, key=lambda table: (claim_of(table, named), len(table.rows)))
    table = find_table(sheet, inside, named)
    for outer in tables:
        if outer.header and outer.rows and outer.header[0].number < first <= outer.rows[-1].number:
            begins = table.header and table.header[0].number > outer.header[-1].number
            if not (begins and not table.above and table.of_kind(*TIMES)):
                body = [row for row in inside if row.number > outer.header[-1].number]
                return evolve(outer, rows=body)
    titles = [row for row in rows[:ROWS_SEARCHED] if row.number < first]
    is_first = table.header and (not tables[0].header or tables[0].header[0].number >= first)
    return evolve(table, above=[*titles, *table.above]) if is_first else table
