"""What the other tables add to the tasks: their precedences, and their parts."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.hints import Remedy
from ....domain.wording import listing
from ..decoding import Decoded
from ..findings import Findings, quote
from ..reading import ImportOptions, Source
from ..sheets.cells import Book
from ..sheets.delimited import open_delimited
from ..sheets.opening import open_file
from ..sources import load
from .candidates import Candidates
from .demands import demands_in
from .headers import find_table
from .matrix import Matrix, find_matrix
from .pairs import PairTable, as_pairs, as_pairs_in_cells, is_named_for_precedences, ranks_in_pairs
from .parts import PartTable, as_parts
from .table import LINKS, Table


class Companions(NamedTuple):
    links: PairTable | Matrix | None
    parts: PartTable | None


def find_companions(
    book: Book,
    candidates: Candidates,
    options: ImportOptions,
    asked: Mapping[str, str | None],
    findings: Findings,
) -> Companions:
    tasks, links, parts = candidates.tasks, [], []
    wants_links = not options.precedences and asked.get("predecessors", "") is not None
    demands = [table for table in candidates.others if len(table.rows) < 200 and demands_in(table)]
    for table in candidates.others:
        # Another list of tasks is some other product's.
        is_timed = table.of_kind("time", "line time") or not table.rows
        if wants_links and not is_timed and (found := _links_beside(table, tasks)):
            links.append(found)
        elif asked.get("parts", "") is not None and not is_timed and (listed := as_parts(table)):
            parts.append(listed)
        elif (
            table not in demands
            and table.sheet.name == tasks.sheet.name
            and table.rows
            and table.rows[-1] not in tasks.above
        ):
            findings.note(f"Not used: {table.within}, with {listing(table.columns)}.")
    # Pairs under a header say more than a matrix, which is often worked out from them.
    links = [each for each in links if isinstance(each, PairTable) and each.headed] or links
    for role, tables in ("predecessors", links), ("parts", parts):
        if len(tables) > 1:
            raise RefusedError(
                f"There are {role} in {listing(each.table.within for each in tables)}. Hide the "
                f"sheets that do not apply, or leave all out with ",
                Remedy.OMIT_COLUMN(role),
                ".",
            )
    read = tasks, *demands, *(each.table for each in links), *(each.table for each in parts)
    used = {table.sheet.name for table in read}
    if unused := [
        quote(s.name) + " (hidden)" * s.hidden for s in book.sheets if s.name not in used
    ]:
        findings.note(f"Sheets not used: {listing(unused)}.")
    if options.precedences:
        links = [_precedence_file(options.precedences, options.encoding)]
    return Companions(links[0] if links else None, parts[0] if parts else None)


def _links_beside(table: Table, tasks: Table) -> PairTable | Matrix | None:
    expected = table.sheet.name != tasks.sheet.name and is_named_for_precedences(table.sheet)
    pairs = [] if tasks.of_kind(*LINKS) else ranks_in_pairs(table, tasks)
    found = _as_links(table, expected or (bool(pairs) and all(each[0] < each[1] for each in pairs)))
    # Beside lists in the task table, it takes a header or the sheet's name to count.
    is_named = isinstance(found, PairTable) and (found.headed or found.task or expected)
    if tasks.of_kind(*LINKS) and not is_named:
        return None
    if (expected or pairs) and not found and len(table.rows) > 1:
        raise RefusedError(
            _not_links(table.within),
            " Or leave it out, with ",
            Remedy.OMIT_COLUMN("predecessors"),
            ".",
        )
    return found


def _as_links(table: Table, expected: bool) -> PairTable | Matrix | None:
    return find_matrix(table) or as_pairs_in_cells(table, expected) or as_pairs(table, expected)


def _precedence_file(source: Source, encoding: str | None) -> PairTable | Matrix:
    file = load(source)
    book = open_file(file, encoding)
    if isinstance(book, Decoded):
        if re.search("->|→", book.text[:200]):
            book = book._replace(text=re.sub(" *(?:-+>|→) *", "\t", book.text))
        book = open_delimited(file.name, book)
    tables = [find_table(sheet, sheet.grid.rows) for sheet in book.sheets if not sheet.hidden]
    tables = [evolve(table, within=f"file {file.name}") for table in tables if table.columns]
    found = [_as_links(t, len(tables) == 1 or is_named_for_precedences(t.sheet)) for t in tables]
    if len(usable := [each for each in found if each]) != 1:
        raise RefusedError(_not_links(file.name))
    return usable[0]


def _not_links(where: str) -> str:
    return (
        f"Cannot tell the precedences in {where}. Give them as a matrix, or in one table of two "
        "columns, headed `predecessor` and `successor`."
    )
