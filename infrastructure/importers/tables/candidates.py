"""The tables that a file holds, and which of them lists the tasks."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from math import inf
from typing import NamedTuple

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.hints import Message, Option, Remedy, joined
from ....domain.wording import count, listing
from ..findings import quote
from ..meanings import is_no_task, is_summary, is_total, meaning, mentions
from ..numbers import is_time
from ..reading import SHEETS, ImportOptions
from ..sheets.cells import Book, Row, Sheet
from ..vocabulary import fold
from .demands import demands_in
from .headers import ROWS_SEARCHED, find_table, score, titles_of
from .matrix import find_matrix
from .pairs import as_pairs, has_pairs_beside, in_one_cell, is_named_for_precedences
from .parts import as_parts
from .selection import row_range, turned, without_skipped
from .table import LINKS, SAMPLE_ROWS, TIMES, Table

# Each costs a search for its header, and a sheet with more holds something else.
_MOST_TABLES = 12
_ID = r"(?:[A-Za-z_-]*\d[\w.-]*|[A-Za-z]{1,2})"
_TIME_AND_LIST = rf"\d[\d.,]*(?: +(?>[\d,]+(?!\S)|{_ID},?|-))*"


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
    fits = {table: _fit(table, named) for table in tables}
    best = max(tables, key=lambda table: (fits[table], len(table.rows)))
    rivals = [table for table in tables if table is best or _rivals(table, best, fits, named)]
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
    best, *right = [best] if is_export else _side_by_side(_unpacked(best, named), named)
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
        return _stacked(sheet, sheet.grid.rows, ())
    except RefusedError:
        if meaning(sheet.name) in (*LINKS, "parts"):
            raise
        return []


def _tables_on(sheet: Sheet, options: ImportOptions, named: Sequence[str]) -> list[Table]:
    upright = _stacked(sheet, sheet.grid.rows, named)
    is_parts = any(as_parts(table) and not _fit(table, ()) for table in upright)
    if options.transpose is False or is_named_for_precedences(sheet) or is_parts:
        return upright
    fits = {_fit(table, ()) for table in upright}
    if options.transpose:
        turn = fits != {0}
    else:
        turn = 4 not in fits and not options.rows and _runs_across(sheet.grid.rows[:ROWS_SEARCHED])
    if not turn:
        return upright
    # A list of precedences under the tasks stands upright all the same.
    filled = {row.number for row in sheet.grid.rows}
    below = [table for table in upright[1:] if table.rows and not _fit(table, ())]
    below = [
        t for t in below if (*t.header, *t.rows)[0].number - 1 not in filled or not find_matrix(t)
    ]
    end = min((row.number for table in below for row in (*table.header, *table.rows)), default=inf)
    sheet = turned(sheet, options, end)
    return [*_stacked(sheet, sheet.grid.rows, named), *below]


def _runs_across(rows: Sequence[Row]) -> bool:
    """Whether the headers stand in the first column, or the cycles or the stations do."""
    lines = [texts for row in rows if len(texts := [*filter(None, titles_of(row))]) > 1]
    timed = [texts for texts in lines if len(texts) > 2 and all(map(is_time, texts[-2:]))]
    if not timed:
        return False
    if timed == lines and len(lines) <= 2 and min(map(len, lines)) > 4:
        return True
    first = next(texts for texts in lines if len(texts) > 2)
    labels = [texts[0] for texts in timed if texts[0] not in first[1:]]
    counts = labels[:2] == ["1", "2"] and mentions(first[0], "reading")
    counts |= all(mentions(text, "reading") and text[-1].isdigit() for text in labels[:2])
    if (
        counts
        and len(labels) > 1
        and len(timed[0]) == len(first)
        and not any(map(meaning, first[1:]))
    ):
        return len({re.sub(r"\d", "", text) for text in first[1:]}) > 2
    stations = [
        texts[0] for texts in lines if mentions(texts[0], "station") and texts[0][-1].isdigit()
    ]
    if len(stations) > 1 and not any(map(meaning, first[1:])) and len(first) > len(stations) + 1:
        return sum(len(texts) - 1 for texts in lines if texts[0] in stations) <= len(first)
    unknown = {re.sub(r"\d", "", label) for label in labels if not meaning(label)}
    times = [text for text in labels if not (is_total(text) or (labels[1:] and is_summary(text)))]
    return len(unknown) <= 2 and not {*map(meaning, times)}.isdisjoint(TIMES)


def _stacked(sheet: Sheet, rows: Sequence[Row], named: Sequence[str]) -> list[Table]:
    """The tables one under another, from the top."""
    found: list[Table] = []
    blocks = [rows]
    while blocks and len(found) < _MOST_TABLES:
        table = find_table(sheet, blocks.pop(), named)
        if sum(sum(map(bool, row.texts)) > 1 for row in table.above[:ROWS_SEARCHED]) > 2:
            blocks.append(table.above)
        if (end := next(_other_headers(table), None)) is not None:
            blocks.append(table.rows[end:])
            table = find_table(sheet, [*table.above, *table.header, *table.rows[:end]], named)
        found += [table] if table.columns else []
    return sorted(found, key=lambda table: (*table.header, *table.rows)[0].number)


def _other_headers(table: Table) -> Iterator[int]:
    """Where, under an empty row, a header begins that does not just repeat the table's own."""
    rows, times = table.rows, table.of_kind(*TIMES)[:1]
    for at in range(1, len(rows) - 1):
        if rows[at].number == rows[at - 1].number + 1 or any(
            is_time(rows[at].cell(c.at)) and is_time(rows[at].cell(0)) for c in times
        ):
            continue
        top = [titles_of(row) for row in rows[at : at + 5]]
        for line, (texts, below) in enumerate(pairwise(top[:3])):
            words, own = [text for text in texts if text], dict(enumerate(texts))
            repeats = 2 * sum(own.get(c.at) == c.own for c in table.columns) > len(words)
            goes_on = any(not own.get(c.at) and any(below[c.at : c.at + 1]) for c in times)
            # One known word will do, in a row of words where the table has its times.
            is_words = len(words) > 1 and not any(map(str.isdigit, "".join(words)))
            is_header = score(top, line) >= 2 - (is_words and any(own.get(c.at) for c in times))
            is_title = len(words) == 1 and meaning(words[0]) in (*LINKS, "link")
            if is_title or (is_header and not (repeats or goes_on)):
                yield at
            if len(words) > 1:
                break


def _fit(table: Table, named: Sequence[str]) -> int:
    """How much a table looks like a list of tasks."""
    titles = set(map(fold, named))
    pointed = [column for column in table.columns if column.title and fold(column.title) in titles]
    times = [*table.of_kind(*TIMES), *pointed]
    has_tasks = table.of_kind("id", "task", "name", "description", *LINKS) or (
        table.of_kind("number") and not table.of_kind("station")
    )
    # One time is enough, and it comes early if at all. This is asked of every sheet.
    if any(any(map(is_time, table.sample(column, 30))) for column in times):
        return 4 if has_tasks or pointed else 3
    if (
        len(table.columns) < 5
        and len(table.rows) < 200
        and not table.of_kind("task")
        and demands_in(table)
    ):
        return 0
    expected = is_named_for_precedences(table.sheet)
    pairs = as_pairs(table, expected)
    if (
        pairs
        and pairs.task
        and sum(table.mostly(c, is_time) for c in table.of_kind(None) if c.title) > 1
    ):
        return 2
    if pairs or in_one_cell(table, expected) or as_parts(table):
        return 0
    if (matrix := find_matrix(table)) and len(table.columns) <= len(matrix.columns) + 1:
        return 0
    return 2 if times or any(any(map(is_time, table.sample(c, 30))) for c in table.columns) else 1


def _rivals(other: Table, best: Table, fits: dict[Table, int], named: Sequence[str]) -> bool:
    """Whether the other table has as good a claim, by its headers or else by its size."""
    ratio = len(other.rows) / max(len(best.rows), 1)
    if fits[other] == fits[best]:
        return other.sheet.name != best.sheet.name or (fits[best] > 2 and ratio >= 0.5)
    # With hardly a known header, the tasks may also run across a table that is only wider.
    is_larger = ratio > 1 or (fits[best] < 4 and ratio * len(other.columns) > 3 * len(best.columns))
    if fits[other] < 2 or not is_larger or any(c.title in named for c in best.columns):
        return False
    if fits[best] < 4:
        return True
    if ratio < 1.5 or best.of_kind(*LINKS) or not any(map(other.is_unique, other.columns[:2])):
        return False
    if _speaks_of_tasks(other) or meaning(other.sheet.name) in ("time", "task"):
        return True
    if len(best.rows) <= 3 and ratio > 2:
        return True
    is_slight = len(best.rows) <= 5 or fits[other] == 3 or not best.of_kind("time")
    return is_slight and not _speaks_of_tasks(best)


def _speaks_of_tasks(table: Table) -> bool:
    words = (word for column in table.columns[:20] for word in fold(column.title).split())
    return bool(table.of_kind("task", *LINKS)) or "task" in map(meaning, words)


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
    for table in tables[:_MOST_TABLES]:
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
        found = _stacked(sheet, rows, named) if options.skip_rows else tables
        return max(found, key=lambda table: (_fit(table, named), len(table.rows)))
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


def _unpacked(table: Table, named: Sequence[str]) -> Table:
    """Text may part an id, a time and a list by spaces, and the rest by another separator."""
    if not (table.sheet.separator and table.rows and table.columns):
        return table
    sample = table.rows[:SAMPLE_ROWS]
    ids = [re.split("[ :,]", row.text(0))[0] for row in sample]
    if any(column.kind in TIMES for column in table.columns[1:]) or len(set(ids)) < len(ids):
        return table
    # Only in a column that counts the rows is 3,14 an id and a time.
    gap = "[ :,]+" if ids == [*map(str, range(1, len(ids) + 1))] and len(ids) > 3 else "[ :]+"
    gap = gap if table.columns[1:] else gap.replace(",", "")
    firsts, seconds = ([row.text(at) for row in sample] for at in (0, 1))
    if sum(bool(re.fullmatch(_ID + gap + _TIME_AND_LIST, text)) for text in firsts) > 0.9 * len(
        ids
    ):
        at, pieces = 0, 3
    elif not table.header and all(re.fullmatch(_TIME_AND_LIST, text) for text in seconds):
        at, pieces = 1, 2
    else:
        return table
    if at and all(map(is_time, seconds)):
        return table

    def unpacked(row: Row) -> Row:
        head, *rest = re.split(gap if pieces == 3 else " +", row.text(at), maxsplit=1)
        cells = [head, *"".join(rest).split(maxsplit=pieces - 2), "", ""][:pieces]
        return Row(row.number, [*row.cells[:at], *cells, *row.cells[at + 1 :]])

    rows = [*map(unpacked, (*table.above[-1:], *table.header, *table.rows))]
    return find_table(table.sheet, rows, named)


def _side_by_side(table: Table, named: Sequence[str]) -> list[Table]:
    """The tasks, and a table on their right. `named` columns stay with the tasks."""
    for at, (left, right) in enumerate(pairwise(table.columns), 1):
        is_pairs = right is table.columns[-1] and has_pairs_beside(table)
        if right.at == left.at + 1 and not is_pairs:
            continue
        own, other = table.part(table.columns[:at]), table.part(table.columns[at:])
        if own.of_kind(*TIMES) and (is_pairs or _stands_alone(other, own)):
            with suppress(RefusedError):
                for label in named:
                    own.parse(label)
                return [own, evolve(other, within=f"the table at {right.where}")]
    return [table]


def _stands_alone(other: Table, own: Table) -> bool:
    """Whether it lists precedences or stations. Otherwise the empty column is only a spacer."""
    if len(other.columns) < 2:
        return False
    if other.columns[0].kind == "station":
        stations = other.sample(other.columns[0])
        return len(set(stations)) == len(stations) == len(other.rows) < len(own.rows)
    if other.of_kind(*TIMES, "description") or not (pairs := as_pairs(other, expected=False)):
        return False
    if pairs.task:
        return pairs.task.kind != "name" and bool(own.of_kind("id", "task", "number"))
    # In columns of the tasks' own, the first task would have no predecessor.
    return not any(is_no_task(row.text(pairs.ends[0][0].at)) for row in other.rows)
