"""Reading an ods file, one sheet at a time.

calamine would unpack every sheet on opening, although one cell can stand for millions of repeats.
It also knows nothing of formats, errors or merged cells, so the XML has to be parsed anyway.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import partial
from itertools import pairwise, product
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers.expat import ParserCreate

from ..findings import quote
from ..limits import MAX_BYTES, MAX_CELLS, MAX_ROWS, too_large
from .cells import UNCALCULATED, Cell, Failed, Grid, Sheet
from .survey import Survey, padded_styles, put

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
# Excel's last column. A cell can claim to repeat any number of times.
_LAST_COLUMN = 2**14
_CHUNK = 2**22
"""The bytes unpacked at a time: few calls, and little memory."""


def sheets(content: IO[bytes], styles: bytes) -> Iterator[Sheet]:
    """`content` has to stay open, as each sheet is unpacked when it is needed."""

    def chunks(start: int, end: int) -> Iterator[bytes]:
        content.seek(start)
        return (content.read(min(end - at, _CHUNK)) for at in range(start, end, _CHUNK))

    def load(name: str, start: int, end: int) -> Grid:
        # Counting is far quicker than parsing, which a refusal should not wait for.
        to_count = chunks(start, end) if end - start > MAX_BYTES else ()
        if sum(chunk.count(b" office:value-type=") for chunk in to_count) > MAX_CELLS:
            raise too_large(f"Sheet {quote(name)} has too many values")
        return _OdsParser(name, digits).read(chunks(start, end))

    tags = dict(_table_tags(content))
    bounds = [*tags, content.tell()]
    if bounds[0] > MAX_BYTES:
        raise too_large(f"The workbook's styles unpack to {bounds[0] / 10**6:,.1f} MB")
    roots = _tree([styles]), _tree(chunks(0, bounds[0]))
    digits = _padded_styles(roots)
    hidden = {
        style.get("style:name")
        for style in roots[1].iter("style:style")
        if any(each.get("table:display") == "false" for each in style)
    }
    for start, end in pairwise(bounds):
        table = _tree([tags[start]])
        if name := table.get("table:name"):
            yield Sheet(
                name, partial(load, name, start, end), table.get("table:style-name") in hidden
            )


def _table_tags(content: IO[bytes]) -> Iterator[tuple[int, bytes]]:
    """Each sheet's offset and start tag. Over 30 MB, this search takes 0.04 s and expat 0.34."""
    rest = b""
    while chunk := content.read(_CHUNK):
        xml, cut, rest = (rest + chunk).rpartition(b"<")
        # Only the start of a sheet is worth carrying over, and no such tag is 64 kB long.
        rest = cut + rest
        start = content.tell() - len(rest) - len(xml)
        rest = rest if len(rest) < 2**16 else b""
        yield from (
            (start + tag.start(), tag[0]) for tag in re.finditer(rb"<table:table\s[^<]*", xml)
        )


def _tree(xml: Iterable[bytes], ended: Callable[[Element], None] | None = None) -> Element:
    """As much as `xml` holds of a document, with prefixes left as every program writes them."""
    builder, parser = TreeBuilder(), ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = builder.start, builder.data
    parser.EndElementHandler = (lambda tag: ended(builder.end(tag))) if ended else builder.end
    for chunk in xml:
        parser.Parse(chunk)
    root = builder.close()
    return Element("none") if root is None else root


def _padded_styles(roots: tuple[Element, ...]) -> dict[str | None, int]:
    codes: dict[str | None, str] = {}
    for style in (each for root in roots for each in root.iter("number:number-style")):
        shape = style[0].attrib if len(style) == 1 else {}
        if shape.get("number:decimal-places", "0") == "0" and "number:grouping" not in shape:
            digits = int(shape.get("number:min-integer-digits", 0))
            codes[style.get("style:name")] = "0" * min(digits, 99)
    used: dict[str | None, str] = {}
    for style in (each for root in roots for each in root.iter("style:style")):
        own, parent = style.get("style:data-style-name"), style.get("style:parent-style-name")
        used[style.get("style:name")] = codes.get(own, "") if own else used.get(parent, "")
    names = [*used]
    return {names[at]: digits for at, digits in padded_styles(used.values()).items()}


class _EndOfSheet(Exception):  # noqa: N818
    """What follows belongs to the workbook, and would not parse on its own."""


class _OdsParser:
    def __init__(self, name: str, digits: Mapping[str | None, int]) -> None:
        self._survey, self._digits = Survey(name), digits
        self._values: list[Cell] = []
        self._column_styles: dict[int, str | None] = {}
        self._row = self._text_size = 0

    def read(self, xml: Iterable[bytes]) -> Grid:
        with suppress(_EndOfSheet):
            _tree(self._watched(xml), self._ended)
            raise ValueError("the sheet has no end")
        survey, strays = self._survey, set(self._survey.find_strays())
        values: list[list[Cell]] = []
        for at, cell in enumerate(self._values):
            if at not in strays:
                put(values, survey.rows[at], survey.columns[at], cell)
        return survey.grid(values)

    def _watched(self, xml: Iterable[bytes]) -> Iterator[bytes]:
        """A row is held whole until it ends, so it must end in good time."""
        row = pending = 0
        for chunk in xml:
            row, pending = self._row, len(chunk) + (pending if row == self._row else 0)
            if pending > MAX_BYTES:
                raise too_large(f"Sheet {quote(self._survey.sheet)} has too much in one row")
            yield chunk

    def _ended(self, element: Element) -> None:
        if element.tag == "table:table":
            raise _EndOfSheet
        if element.tag == "table:table-row":
            rows = range(self._row, self._row + int(element.get("table:number-rows-repeated", 1)))
            self._row, column = rows.stop, 0
            for cell in element:
                first, column = column, column + int(cell.get("table:number-columns-repeated", 1))
                if (value := self._value(cell)) != "":
                    self._add(element, cell, value, rows, range(first, column))
            element.clear()
        elif element.tag == "table:table-column":
            first = len(self._column_styles)
            end = min(first + int(element.get("table:number-columns-repeated", 1)), _LAST_COLUMN)
            style = element.get("table:default-cell-style-name")
            self._column_styles |= dict.fromkeys(range(first, end), style)

    def _add(self, row: Element, cell: Element, value: Cell, rows: range, columns: range) -> None:
        survey, repeats = self._survey, len(rows) * len(columns)
        if len(self._values) + repeats > MAX_CELLS or len(rows) > MAX_ROWS:
            raise survey.too_far((rows[-1], columns[-1]))
        if isinstance(value, str):
            self._weigh(len(value) * repeats)
        if row.get("table:visibility", "visible") != "visible":
            survey.hidden_rows.update(rows)
        style = cell.get("table:style-name") or row.get("table:default-cell-style-name")
        for down, across in product(rows, columns):
            self._values.append(value)
            survey.rows.append(down)
            survey.columns.append(across)
            if self._digits and (
                digits := self._digits.get(style or self._column_styles.get(across))
            ):
                survey.padded.append((down, across, digits))
        if tall := cell.get("table:number-rows-spanned"):
            wide = cell.get("table:number-columns-spanned", 1)
            last = rows[0] + int(tall) - 1, columns[0] + int(wide) - 1
            survey.merged.append(((rows[0], columns[0]), last))

    def _value(self, cell: Element) -> Cell:
        kind = cell.get("office:value-type")
        if cell.get("calcext:value-type") == "error":
            return Failed(self._text(cell) or "#VALUE!")
        if (number := cell.get("office:value")) and kind != "string":
            return float(number)
        if kind == "string":
            return cell.get("office:string-value") or self._text(cell)
        if day := cell.get("office:date-value"):
            return datetime.fromisoformat(day) if "T" in day else date.fromisoformat(day)
        if span := cell.get("office:time-value"):
            return _duration(span)
        if truth := cell.get("office:boolean-value"):
            return truth.lower() == "true"
        # A formula whose result is the empty text has no type, but it has an empty paragraph.
        expects_value = kind != "void" and (kind or cell.get("table:formula"))
        if expects_value and not any(each.tag == "text:p" for each in cell):
            return Failed(UNCALCULATED)
        return self._text(cell)

    def _text(self, cell: Element) -> str:
        return "\n".join([self._inline(each) for each in cell if each.tag == "text:p"])

    def _inline(self, element: Element) -> str:
        if element.text and not len(element):
            return element.text
        if element.tag == "text:s":
            self._weigh(spaces := int(element.get("text:c", 1)))
            return " " * spaces
        text = {"text:tab": "\t", "text:line-break": "\n"}.get(element.tag, element.text or "")
        return text + "".join([self._inline(each) + (each.tail or "") for each in element])

    def _weigh(self, size: int) -> None:
        self._text_size += abs(size)
        if self._text_size > 2 * MAX_BYTES:
            raise too_large(f"Sheet {quote(self._survey.sheet)} has too much text")


def _duration(text: str) -> Cell:
    """A time of day if it can be one, as calamine gives it for the other formats."""
    if not (found := _DURATION.fullmatch(text)):
        return text
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    span = timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if found[1] else 1)
    return span if span.days else (datetime.min + span).time()  # noqa: DTZ901
