"""Which sheet holds the tasks, and which hold their precedences or parts."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....domain.errors import RefusedError
from ....domain.hints import Message, Option, Remedy
from ....domain.wording import listing
from ..decoding import Decoded
from ..findings import Findings, quote
from ..meanings import meaning
from ..reading import ImportOptions, Source
from ..sheets.cells import Book, Sheet
from ..sheets.delimited import open_delimited
from ..sheets.opening import open_file
from ..sources import load
from ..vocabulary import fold
from .pairs import PairTable, as_pairs
from .parts import PartTable, as_parts
from .roles import LINKS, is_time
from .table import Table, find_table


class Companions(NamedTuple):
    pairs: PairTable | None
    parts: PartTable | None


def find_task_table(book: Book, wanted: str | None, named: Sequence[str]) -> Table:
    """`named` holds the columns that the user has pointed out."""
    if wanted:
        return find_table(_named_sheet(book, wanted), named)
    try:
        tables = [find_table(sheet, named) for sheet in book.sheets if not sheet.hidden]
    except RefusedError as error:
        # The sheet that cannot be read may be the one with the tasks, so it is never passed over.
        hint = Message(" If the tasks are on another sheet, choose it with ", Option("sheet"), ".")
        raise RefusedError(error.message, hint if len(book.sheets) > 1 else "") from None
    tables = [table for table in tables if table.columns]
    if not tables:
        hidden = listing(quote(sheet.name) for sheet in book.sheets if sheet.hidden)
        hint = Message(
            " Hidden sheets are read only when ", Option("sheet"), f" names one: {hidden}."
        )
        raise RefusedError("The file holds no table.", hint if hidden else "")
    fits = [_fit(table, named) for table in tables]
    best = [table for table, fit in zip(tables, fits, strict=True) if fit == max(fits)]
    if len(best) > 1:
        names = listing(quote(table.sheet.name) for table in best)
        raise RefusedError(
            f"The tasks may be on any of the sheets {names}. Choose with ", Option("sheet"), "."
        )
    return best[0]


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


def _fit(table: Table, named: Sequence[str]) -> int:
    """How much a table looks like a list of tasks."""
    titles = set(map(fold, named))
    pointed = [column for column in table.columns if column.title and fold(column.title) in titles]
    times = [*table.of_kind("time", "line time"), *pointed]
    has_tasks = table.of_kind("id", "task", "name", "description", *LINKS) or (
        table.of_kind("number") and not table.of_kind("station")
    )
    # One time is enough, and it comes early if at all. This is asked of every sheet.
    if any(any(map(is_time, table.sample(column, 30))) for column in times):
        return 4 if has_tasks or pointed else 3
    if as_pairs(table, _is_named_for_precedences(table)) or as_parts(table):
        return 0
    return 2 if times or any(any(map(is_time, table.sample(c, 30))) for c in table.columns) else 1


def _is_named_for_precedences(table: Table) -> bool:
    name = table.sheet.name
    return meaning(name) in (*LINKS, "link") or fold(name) in ("arcs", "edges")


def find_companions(
    book: Book,
    tasks: Table,
    second_table: Table | None,
    options: ImportOptions,
    asked: Mapping[str, str | None],
    findings: Findings,
) -> Companions:
    pairs, parts, unused = [], [], []
    wants_pairs = not options.precedences and asked.get("predecessors", "") is not None
    if second_table and wants_pairs and (found := as_pairs(second_table, expected=False)):
        pairs.append(found)
    elif second_table:
        findings.note(f"Not used: {second_table.within}, with {listing(second_table.columns)}.")
    for sheet in book.sheets:
        if sheet.name == tasks.sheet.name:
            continue
        table = _companion(sheet)
        if table and wants_pairs and (found := _sheet_of_pairs(table)):
            pairs.append(found)
        elif table and asked.get("parts", "") is not None and (listed := as_parts(table)):
            parts.append(listed)
        else:
            unused.append(quote(sheet.name) + (" (hidden)" if sheet.hidden else ""))
    for role, tables in ("predecessors", pairs), ("parts", parts):
        if len(tables) > 1:
            raise RefusedError(
                f"There are {role} in {listing(each.table.within for each in tables)}. Hide the "
                f"sheets that do not apply, or leave all out with ",
                Remedy.OMIT_COLUMN(role),
                ".",
            )
    if unused:
        findings.note(f"Sheets not used: {listing(unused)}.")
    if options.precedences:
        pairs = [_precedence_file(options.precedences, options.encoding)]
    return Companions(pairs[0] if pairs else None, parts[0] if parts else None)


def _companion(sheet: Sheet) -> Table | None:
    """Another list of tasks is some other product's, and so is not a companion."""
    if sheet.hidden:
        return None
    try:
        table = find_table(sheet, within=f"sheet {quote(sheet.name)}")
    except RefusedError:
        if meaning(sheet.name) in (*LINKS, "parts"):
            raise
        return None
    return table if table.rows and not table.of_kind("time", "line time") else None


def _sheet_of_pairs(table: Table) -> PairTable | None:
    expected = _is_named_for_precedences(table)
    found = as_pairs(table, expected)
    if expected and not found and len(table.columns) > 2:
        raise RefusedError(f"{_not_pairs(table.within)} Or leave it out, by hiding the sheet.")
    return found


def _precedence_file(source: Source, encoding: str | None) -> PairTable:
    file = load(source)
    book = open_file(file, encoding)
    if isinstance(book, Decoded):
        text = book.text
        if re.search("->|→", text[:200]):
            text = re.sub(" *(?:-+>|→) *", "\t", text)
        elif re.fullmatch(r"(?:\s*\w+ ?- ?\w+[ \t]*(?:[\r\n]|$))++\s*", text):
            text = re.sub(" ?- ?", "\t", text)
        book = open_delimited(file.name, book._replace(text=text))
    tables = [
        find_table(sheet, within=f"file {file.name}") for sheet in book.sheets if not sheet.hidden
    ]
    tables = [table for table in tables if table.columns]
    found = [as_pairs(t, len(tables) == 1 or _is_named_for_precedences(t)) for t in tables]
    if len(usable := [each for each in found if each]) != 1:
        raise RefusedError(_not_pairs(file.name))
    return usable[0]


def _not_pairs(where: str) -> str:
    return (
        f"Cannot tell the precedences in {where}. Give them in one table of two columns, "
        "headed `predecessor` and `successor`."
    )
