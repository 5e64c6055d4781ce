"""The largest type in which a station's sheet fits its paper, and where its pages end.

A report has no script, so heights are foreseen here, a little too large, in the CSS pixels of
station.css. The stylesheet then stretches the rows over whatever the paper has left.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from math import ceil
from typing import NamedTuple

from ..charts.caching import remembered
from ..charts.lettering import text_width
from .instructions import Instruction, StationSheet
from .page import PORTRAIT_WIDTH, Stamp

_PAGE = 958
"""The height of a Letter sheet, which is shorter than A4."""
_SIZES = range(40, 10, -1)
"""Of a task's name. The least is still legible in print."""
_CONTINUED = 13
"""A sheet that needs more than one page anyway takes as many as it needs in this size."""
_LEADING, _BOLD = 1.25, 1.05
"""The height of a line in ems, and how much wider bold type is than `text_width` allows."""
_ARIAL = {
    letter: ems
    for letters, ems in (("ijl", 0.23), (" ,./:;ft", 0.28), ("cksvxyz", 0.5), ("w", 0.73))
    for letter in letters
}
"""The narrow letters of regular type. `text_width` allows so much for them that prose would be set
a size or two too small."""
_UNSPACED = "\u0e00"
"""From Thai on, scripts may have no spaces, and a long run of letters is no word."""
_HEADING, _STAMP = 298, 386
_CELL, _LONGEST_ID, _LEAST_TEXT = 14, 120, 300
"""The padding across a cell; the width at which ids wrap; and what large times leave for words."""
_ONWARD = 20
"""The line that says that a sheet continues."""
_NOTES = 260
"""With this much to spare, rows would look lost, so a box for notes takes a share."""


class TypeSizes(NamedTuple):
    """The sizes of a sheet."""

    name: float
    text: float
    tag: float
    time: float
    part: float
    zoom: float
    """Of the chart."""
    id_width: float
    part_columns: int


class SheetPage(NamedTuple):
    rows: list[Instruction]
    spare: float
    """Below 0 where one step, or the list of parts, is longer than a page."""

    @property
    def has_notes(self) -> bool:
        return self.spare > _NOTES


class Typesetter:
    def __init__(self, sheet: StationSheet, stamp: Stamp, chart: float, key: float) -> None:
        """`chart` and `key` are the heights of the schedule and of its key."""
        self._sheet, self._stamp, self._chart, self._key = sheet, stamp, chart, key
        self.title_size = min(max(_HEADING // text_width(sheet.title, _BOLD), 20), 44)
        self._room = _PAGE - self._header()
        self._groups = _groups(sheet.rows)
        columns = zip(*(row.times for row in sheet.rows), strict=True)
        self._time_ems = [max(text_width(each, _BOLD) for each in column) for column in columns]
        self._id_ems = max((text_width(row.task, _BOLD) for row in sheet.rows), default=0)
        words = (word for row in sheet.rows for word in row.name.split() if max(word) < _UNSPACED)
        self._word_ems = max((text_width(word, _BOLD) for word in words), default=0)

    def set(self) -> tuple[TypeSizes, list[SheetPage]]:
        modest = self._type(_CONTINUED)
        most = len(self._pages(modest))
        if most > 1 and _fit(self._pages(self._type(_SIZES[-1])), 1):
            most = 1

        def suits(size: int) -> bool:
            sizes = self._type(size)
            return self._holds_words(sizes) and _fit(self._pages(sizes), most)

        found = bisect_left(_SIZES, True, key=suits)
        sizes = self._type(_SIZES[found]) if found < len(_SIZES) else modest
        return sizes, self._pages(sizes)

    def matrix_size(self, rows: int, widths: Sequence[str]) -> float:
        """For a page of only tables, with so many `rows` in all, whose columns hold `widths`."""
        across = sum(text_width(each, _BOLD) for each in widths)
        fitting = (PORTRAIT_WIDTH - 10 * len(widths)) / across, self._room / rows / 1.9
        return max(int(min(*fitting, 24)), 11)

    def _type(self, size: float) -> TypeSizes:
        text = max(min(size * 0.82, 8 + size * 0.4), 10)
        time = min(size, 10 + size * 0.4, max(_LONGEST_ID // max(self._id_ems, 1), 16))
        while time > min(size, 13) and self._text_width(time) < _LEAST_TEXT:
            time -= 1
        part = min(max(text - 1, 10), 18)
        zoom = min(max(size / 20, 1), 1.3)
        tag, columns = min(max(text - 2, 10), 20), 3 if part <= 12 else 2
        return TypeSizes(size, text, tag, time, part, zoom, self._id_width(time), columns)

    def _id_width(self, size: float) -> float:
        return ceil(min(max(self._id_ems * size, 30), _LONGEST_ID))

    def _text_width(self, time: float) -> float:
        headings = (min(text_width(each, 11), 70) for each in self._sheet.headings)
        times = (max(ems * time, next(headings)) + _CELL for ems in self._time_ems)
        step = max(text_width(str(len(self._groups)), 16), 26) + _CELL
        return max(PORTRAIT_WIDTH - step - self._id_width(time) - _CELL - sum(times), 100)

    def _holds_words(self, sizes: TypeSizes) -> bool:
        """Large type is no gain if it breaks a word in two."""
        room = self._text_width(sizes.time) - _CELL
        return sizes.name <= _CONTINUED or self._word_ems * sizes.name <= room

    def _pages(self, sizes: TypeSizes) -> list[SheetPage]:
        width, head = self._text_width(sizes.time) - _CELL, self._table_head() + _ONWARD
        heights = [sum(_row(row, sizes, width) for row in group) for group in self._groups]
        blocks = list(zip(self._groups, heights, strict=True))
        # The box to sign never stands alone.
        if stock := self._stock(sizes):
            blocks.append(([], stock))
        if blocks:
            blocks[-1] = blocks[-1][0], blocks[-1][1] + self._signatures() - _ONWARD
        pages: list[SheetPage] = []
        rows: list[Instruction] = []
        spare = self._room - self._opening(sizes) - head
        for group, height in blocks:
            if height > spare and rows:
                pages.append(SheetPage(rows, spare))
                rows, spare = [], self._room - head
            rows, spare = rows + group, spare - height
        return [*pages, SheetPage(rows, spare)]

    def _header(self) -> float:
        sheet, stamp = self._sheet, self._stamp
        title = _height(sheet.title, _HEADING, self.title_size * _BOLD, 1.05)
        title += _height(f"{sheet.place} · page 0 of 0", _HEADING, 12, 1.35)
        standing = text_width("Not in force until 0000-00-00 00:00:00 UTC", 10.5) * bool(
            stamp.standing
        )
        lines = [f"Version {', '.join(stamp.versions or ())} · Revision {'0' * 30}"]
        lines += self._approvals()
        stamped = 18 * _count_lines([text_width(stamp.product, 13 * _BOLD), standing + 20], _STAMP)
        stamped += 13
        return max(title, stamped + sum(_height(each, _STAMP, 10.5, 1.35) for each in lines)) + 18

    def _approvals(self) -> list[str]:
        return [
            f"{change.approval.meaning}: {change.author}, 0000-00-00 00:00:00 UTC"
            for change in self._stamp.approvals
            if change.approval
        ]

    def _opening(self, sizes: TypeSizes) -> float:
        """All that comes before the steps."""
        sheet = self._sheet
        tiles = (
            max(text_width(title, 10.5), text_width(number, 20) + text_width(f" {unit}")) + 23
            for title, number, unit in sheet.figures
        )
        height = 57.0 * _count_lines(tiles, PORTRAIT_WIDTH + 5) + 5
        if sheet.problems:
            problems = (f"Problem: {each}" for each in sheet.problems)
            height += 18 + sum(_height(each, PORTRAIT_WIDTH - 25, 12, 1.35) for each in problems)
        for fact in sheet.facts:
            words = "; ".join(map("".join, fact.items))
            height += _height(words, PORTRAIT_WIDTH - 6 * sizes.part - 22, sizes.part + 2) + 10
        return height + self._chart * sizes.zoom + 8 + self._key

    def _table_head(self) -> float:
        wrapped = self._sheet.headings if self._sheet.varies else ["Step"]
        return max(_height(each, 45, 11) for each in wrapped) + 8

    def _stock(self, sizes: TypeSizes) -> float:
        height, across = 0.0, sizes.part_columns
        column = (PORTRAIT_WIDTH - 14 * (across - 1)) / across
        for stock in self._sheet.stock:
            heights = [
                _prose(f"{many} × {name} {number}", column - sizes.part, sizes.part) + 5
                for many, name, number in stock.parts
            ]
            height += _height(f"{stock.title} {stock.remark}", PORTRAIT_WIDTH, 14) + 14
            height += sum(max(heights[at : at + across]) for at in range(0, len(heights), across))
        return height

    def _signatures(self) -> float:
        return 38 + max(sum(_prose(each, 175, 11) for each in self._approvals()), 46)


def _fit(pages: Sequence[SheetPage], most: int) -> bool:
    return len(pages) <= most and all(page.spare >= 0 for page in pages)


def _groups(rows: Sequence[Instruction]) -> list[list[Instruction]]:
    """A page never ends after a wait, or before a total."""
    groups: list[list[Instruction]] = []
    for row in rows:
        if groups and (row.kind == "total" or groups[-1][-1].kind == "waiting"):
            groups[-1].append(row)
        else:
            groups.append([row])
    return groups


def _row(row: Instruction, sizes: TypeSizes, width: float) -> float:
    if row.kind != "step":
        size = min(sizes.text, sizes.time)
        return _height(row.name, width + sizes.id_width, size) + 0.4 * size + 1
    # The tags run on after the name.
    pieces = [ems * _BOLD * sizes.name for ems in _ems(row.name)]
    named = _count_lines(pieces, width)
    pieces += [text_width(tag, _BOLD) * sizes.tag + 16 for tag in row.tags]
    tagged = _count_lines(pieces, width) - named if row.tags else 0
    height = named * sizes.name * _LEADING + tagged * (sizes.tag * _LEADING + 4) + bool(row.tags)
    paragraphs = "\n".join(row.notes).splitlines()
    height += sum(_prose(each.strip() or "-", width, sizes.text) for each in paragraphs)
    height += _prose("; ".join(map(str, row.parts)), width, sizes.part)
    ids = _height(row.task, sizes.id_width + sizes.time / 2, sizes.time * _BOLD)
    return max(height, ids) + 0.4 * sizes.text + 1


def _height(words: str, width: float, size: float, leading: float = _LEADING) -> float:
    return _count_lines(_ems(words), width / size) * size * leading


def _prose(words: str, width: float, size: float) -> float:
    # The space after the last word of a line takes no room.
    lines = _count_lines(_regular_ems(words), width / size + _ARIAL[" "])
    return lines * size * _LEADING


@remembered
def _ems(words: str) -> Sequence[float]:
    """The width of each word, with the space after it."""
    return [text_width(f"{word} ", 1) for word in words.split()]


@remembered
def _regular_ems(words: str) -> Sequence[float]:
    spaced = (f"{word} " for word in words.split())
    return [sum(_ARIAL.get(letter) or text_width(letter, 1) for letter in word) for word in spaced]


def _count_lines(pieces: Iterable[float], width: float) -> int:
    """The lines that pieces of these widths take. One that is wider than a line is broken."""
    lines, left = 0, 0.0
    for piece in pieces:
        if piece > left:
            more = ceil(piece / width)
            lines, left = lines + more, more * width
        left -= piece
    return lines
