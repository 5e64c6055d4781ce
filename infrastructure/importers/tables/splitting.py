"""Telling apart the tables on one sheet, and how they lie."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from attrs import evolve

from ....domain.errors import RefusedError
from ..meanings import is_no_task, is_summary, is_total, meaning, mentions
from ..numbers import is_time
from ..sheets.cells import Row, Sheet
from .headers import ROWS_SEARCHED, find_table, header_score, titles_of
from .pairs import as_pairs, has_pairs_beside
from .table import LINKS, SAMPLE_ROWS, TIMES, Table

# Each costs a search for its header, and a sheet with more holds something else.
MOST_TABLES = 12
_ID = r"(?:[A-Za-z_-]*\d[\w.-]*|[A-Za-z]{1,2})"
_TIME_AND_LIST = rf"\d[\d.,]*(?: +(?>[\d,]+(?!\S)|{_ID},?|-))*"


def runs_across(rows: Sequence[Row]) -> bool:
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
    is_full = len(labels) > 1 and len(timed[0]) == len(first)
    if counts and is_full and not any(map(meaning, first[1:])):
        return len({re.sub(r"\d", "", text) for text in first[1:]}) > 2
    stations = [
        texts[0] for texts in lines if mentions(texts[0], "station") and texts[0][-1].isdigit()
    ]
    if len(stations) > 1 and not any(map(meaning, first[1:])) and len(first) > len(stations) + 1:
        return sum(len(texts) - 1 for texts in lines if texts[0] in stations) <= len(first)
    unknown = {re.sub(r"\d", "", label) for label in labels if not meaning(label)}
    times = [text for text in labels if not (is_total(text) or (labels[1:] and is_summary(text)))]
    return len(unknown) <= 2 and not {*map(meaning, times)}.isdisjoint(TIMES)


def stacked_tables(sheet: Sheet, rows: Sequence[Row], named: Sequence[str]) -> list[Table]:
    """The tables one under another, from the top."""
    found: list[Table] = []
    blocks = [rows]
    while blocks and len(found) < MOST_TABLES:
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
            is_header = header_score(top, line) >= 2 - (
                is_words and any(own.get(c.at) for c in times)
            )
            is_title = len(words) == 1 and meaning(words[0]) in (*LINKS, "link")
            if is_title or (is_header and not (repeats or goes_on)):
                yield at
            if len(words) > 1:
                break


def unpacked(table: Table, named: Sequence[str]) -> Table:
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
    packed = sum(bool(re.fullmatch(_ID + gap + _TIME_AND_LIST, text)) for text in firsts)
    if packed > 0.9 * len(ids):
        at, pieces = 0, 3
    elif not table.header and all(re.fullmatch(_TIME_AND_LIST, text) for text in seconds):
        at, pieces = 1, 2
    else:
        return table
    if at and all(map(is_time, seconds)):
        return table

    def parted(row: Row) -> Row:
        head, *rest = re.split(gap if pieces == 3 else " +", row.text(at), maxsplit=1)
        cells = [head, *"".join(rest).split(maxsplit=pieces - 2), "", ""][:pieces]
        return Row(row.number, [*row.cells[:at], *cells, *row.cells[at + 1 :]])

    rows = [*map(parted, (*table.above[-1:], *table.header, *table.rows))]
    return find_table(table.sheet, rows, named)


def side_by_side(table: Table, named: Sequence[str]) -> list[Table]:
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
