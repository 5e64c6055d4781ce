"""Finding the table on a sheet: its header, and the rows under it."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from attrs import frozen

from ....domain.errors import RefusedError
from ....domain.wording import listing
from ..findings import Place, quote
from ..meanings import header_unit, is_none, meaning, unit_word
from ..sheets.cells import Cell, Row, Sheet, column_index, is_blank, letter
from ..vocabulary import fold

SAMPLE_ROWS = 300
"""What a column is judged by: all of a typical task list, and a fixed cost on a long one."""
# A title block fills a printed page or two at most.
_ROWS_SEARCHED = 100
# Far more than a task table has, and it bounds the work on a sheet of something else.
MOST_COLUMNS = 500
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,:e+ -]*")


class Column(NamedTuple):
    at: int
    title: str
    kind: str | None
    """What the header means, if it is known."""

    def __str__(self) -> str:
        return quote(self.title) if self.title else f"column {letter(self.at)}"


@frozen
class Table:
    sheet: Sheet
    columns: Sequence[Column]
    """Those with a header or a value."""
    above: Sequence[Row]
    header: Sequence[Row]
    """One row, two, or none."""
    rows: Sequence[Row]
    within: str = ""
    """How a message names the sheet or file, where that is not the task table's."""

    def of_kind(self, *kinds: str | None) -> list[Column]:
        return [column for column in self.columns if column.kind in kinds]

    def place(self, row: Row, column: Column | None = None) -> Place:
        return Place(row.number, f"column {letter(column.at)}" if column else "", self.within)

    def cells(self, column: Column) -> Iterator[Cell]:
        return (row.cell(column.at) for row in self.rows)

    def sample(self, column: Column, most: int = SAMPLE_ROWS) -> list[str]:
        """The first texts in a column, without blanks."""
        return list(filter(None, (row.text(column.at) for row in self.rows[:most])))

    def spread(self, column: Column) -> Mapping[int, Cell]:
        """By row number, the value that a merged cell gives the rows under its first."""
        values = {row.number: row.cell(column.at) for row in self.rows}
        return {
            number: values[top + 1]
            for (top, left), (bottom, _) in self.sheet.grid.merged
            if left == column.at and top + 1 in values
            for number in range(top + 2, min(bottom + 1, self.rows[-1].number) + 1)
        }

    def labels(self) -> dict[Column, str]:
        """For each column, a text that `find` takes for that one alone."""
        uses = Counter(column.title for column in self.columns)
        return {
            column: column.title
            if column.title and uses[column.title] == 1
            else f"column {letter(column.at)}"
            for column in self.columns
        }

    def by_header(self, label: str) -> str:
        """A header finds its column after others have been inserted, and a letter does not."""
        try:
            return label if is_none(label) else self.labels()[self.find(label)]
        except RefusedError:
            return label

    def find(self, label: str) -> Column:
        """The column with this header, or else with this letter or number."""
        for same in str.strip, fold:
            found = [c for c in self.columns if c.title and same(c.title) == same(label)]
            if len(found) > 1:
                letters = listing(letter(column.at) for column in found)
                raise RefusedError(
                    f"Columns {letters} are all headed {quote(label)}. Give a letter."
                )
            if found:
                return found[0]
        if short := re.fullmatch(r"(?:column )?(?:([a-z]{1,2})|([0-9]{1,3}))", fold(label)):
            at = column_index(short[1]) if short[1] else int(short[2]) - 1
            if found := [column for column in self.columns if column.at == at]:
                return found[0]
        raise RefusedError(
            f"There is no column {quote(label)}. There are {listing(self.columns, 30)}."
        )


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def heads_blocks(labels: Sequence[str]) -> bool:
    """Whether each label is written once, in the first of its rows, as merged cells are saved."""
    written = [label for label in labels if label]
    if "" not in labels or not labels[0] or any(map(is_none, written)):
        return False
    runs = sum(not label for label, _ in groupby(labels))
    return len(set(written)) == len(written) and 2 * runs >= len(written) > 1


def find_table(
    sheet: Sheet, named: Collection[str] = (), within: str = "", rows: Sequence[Row] | None = None
) -> Table:
    """`named` holds headers that the user has pointed out."""
    rows = sheet.grid.rows if rows is None else rows
    top = [_titles(row) for row in rows[:_ROWS_SEARCHED]]
    first = last = _header_index(top, {fold(title) for title in named if len(title) > 2})
    titles: list[tuple[str, str | None]] = []
    if first is None or last is None:
        first = next((at for at, texts in enumerate(top) if any(map(is_number, texts))), 0)
        last = first - 1
    else:
        if last + 1 < len(top) and _continues_header(top[last], top[last + 1]):
            last += 1
        elif first and rows[first - 1].number + 1 == rows[first].number:
            first -= _groups_columns(rows[first - 1], top[first])
        titles = (
            _joined(top[first], top[last]) if first < last else [(t, meaning(t)) for t in top[last]]
        )
    body = rows[last + 1 :]
    width = min(max((len(row.cells) for row in body), default=0), MOST_COLUMNS)
    titles += [("", None)] * (width - len(titles))
    columns = [
        Column(at, title, kind)
        for at, (title, kind) in enumerate(titles)
        if title or any(not is_blank(row.cells[at : at + 1]) for row in body)
    ]
    return Table(sheet, columns, rows[:first], rows[first : last + 1], body, within)


def _titles(row: Row) -> list[str]:
    return [" ".join(row.text(at).split()) for at in range(min(len(row.cells), MOST_COLUMNS))]


def _header_index(top: Sequence[Sequence[str]], named: Collection[str]) -> int | None:
    def score(texts: Sequence[str]) -> float:
        filled = [text for text in texts if text]
        kinds = {meaning(text) for text in filled if not text.endswith(":")} - {None}
        pointed = sum(fold(text) in named for text in filled) if named else 0
        # The user's word outweighs a known one. Width only breaks ties.
        return 2 * pointed + len(kinds) - any(map(is_number, filled)) + len(filled) / 1000

    scores = [score(texts) for texts in top]
    # One known word may be a title, such as `Time study`.
    if max(scores, default=0) >= 2:
        return scores.index(max(scores))
    # With hardly a known word, the header is the row of words just above the first full row.
    widths = [sum(map(bool, texts)) for texts in top]
    for at, texts in enumerate(top):
        if any(map(is_number, texts)) and 2 * widths[at] > max(widths):
            return at - 1 if at and 2 * widths[at - 1] > max(widths) else None
    return scores.index(max(scores)) if max(scores, default=0) >= 1 else None


def _continues_header(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether the row under the header completes it, or divides its columns."""
    if any(map(is_number, lower)) or [*map(fold, upper)] == [*map(fold, lower)]:
        return False
    pairs = [*zip_longest(upper, lower, fillvalue=""), ("", "")]
    timed = [below for above, below in pairs if meaning(above) in ("time", "line time")]
    if any(unit_word(below) or below[:1] in ("(", "[") for below in timed):
        return True
    if not timed and "time" in map(meaning, lower):
        return True
    under_a_span = [
        not above or (not pairs[at + 1][0] and bool(pairs[at + 1][1]))
        for at, (above, below) in enumerate(pairs)
        if below
    ]
    return len(under_a_span) > 1 and all(under_a_span)


def _groups_columns(row: Row, lower: Sequence[str]) -> bool:
    """Whether the row above the header is part of it, and not a title."""
    upper = _titles(row)
    if any(is_number(text) or text.endswith(":") for text in upper):
        return False
    start = next(at for at, text in enumerate(lower) if text)
    return any(
        meaning(above)
        and (not below or (at > start and meaning(above) in ("time", "predecessors")))
        for at, (above, below) in enumerate(zip_longest(upper, lower, fillvalue=""))
    )


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[tuple[str, str | None]]:
    """A header of two rows. A text in the upper one spans the blanks to its right."""
    titles: list[tuple[str, str | None]] = []
    group = ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")
        both = f"{group} {below}".strip()
        if unit_word(below):
            titles.append((f"{group} ({below.strip('()[]')})".strip(), meaning(group) or "time"))
        elif not meaning(below):
            titles.append((both, meaning(both) or meaning(above)))
        elif meaning(group) in ("predecessors", "successors", "parts") and meaning(both):
            titles.append((both, meaning(both)))
        else:
            lends_unit = meaning(below) == "time" and header_unit(group) and not header_unit(below)
            titles.append((both if lends_unit else below, meaning(below)))
    return titles
