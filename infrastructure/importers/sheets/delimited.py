"""Text with separators: CSV, TSV and their relatives."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice

from ....domain.errors import RefusedError
from ....domain.hints import Message
from ...csv_table import is_formula
from ..decoding import Decoded
from ..limits import MAX_BYTES, MAX_CELLS, MAX_ROWS, too_large
from ..meanings import is_summary, is_total, meaning
from .cells import Book, Grid, Row, Sheet, Verbatim, is_blank, is_error, tidy

# In order of preference: a comma also turns up in decimals and lists.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_LINE = re.compile(r"[^\r\n]++(?:\r\n?|\n)?|\r\n?|\n")
_DECORATION = re.compile(r"```\w*|\|?(?: *:?-{3,}:? *\|)+(?: *:?-{3,}:?)?")
_WHOLE_ROW = re.compile(r'"(?=.*[,;\t])(?:[^"]|"")*+"')
# In lines: enough to get past a title block, and for the table to outnumber it.
_SAMPLE = 60


def guard(text: str) -> str:
    """Text for a CSV cell. An apostrophe keeps it from being run as a formula, or tidied."""
    return f"'{text}" if _needs_guard(text) else text


def _needs_guard(text: str) -> bool:
    text = text.lstrip("'")
    return (
        is_formula(text)
        or tidy(text) != text
        or bool(re.fullmatch(r"\d+\.0+", text))
        or is_error(text)
        or is_total(text)
        or is_summary(text)
    )


def open_delimited(name: str, decoded: Decoded, mark: str | None = None) -> Book:
    csv.field_size_limit(MAX_BYTES)
    text = decoded.text.removesuffix("\x1a")
    if _is_quoted_whole(text):
        text = "\n".join("".join(cells) for cells in csv.reader(_lines(text, len(text))))
    declared = re.match(r'"?sep=([^\r\n])"?[\r\n]', text)
    separator = declared[1] if declared and declared[1] != '"' else _separator(text)
    if mark == separator and all(line.count(",") < 2 for line in _sample(text)):
        separator = ";"
    # Spreadsheets write a row of bare separators for every row that was ever formatted.
    end = len(text.rstrip(f"{separator}\r\n"))
    if separator != " " and text.count(separator, 0, end) > MAX_CELLS:
        raise too_large(f"{name} has too many cells")
    # Spaces in front are kept where they can be, as an indent may show an outline.
    is_padded = separator == " " or ' "' in text or " '" in text
    try:
        rows = _rows(name, _lines(text, end), separator, is_padded, strict=True)
    except csv.Error:
        # Lines after the last one show a quotation that is still open.
        rows = _rows(name, chain(_lines(text, end), "\n\n"), separator, is_padded, strict=False)
    grid = Grid(rows[1:] if declared else rows)
    kind = f"text separated by {_SEPARATORS.get(separator, repr(separator))}, "
    return Book(Message(kind, decoded.encoding), [Sheet("", lambda: grid, separator=separator)])


def _lines(text: str, end: int) -> Iterator[str]:
    return (match[0] for match in _LINE.finditer(text, 0, end))


def _sample(text: str) -> list[str]:
    return [line for line in islice(_lines(text, 100_000), _SAMPLE) if line.strip()]


def _is_quoted_whole(text: str) -> bool:
    """A spreadsheet that expects another separator takes each row for one cell, and saves it so."""
    lines = [line.strip() for line in _sample(text)]
    return len(lines) > 1 and all(map(_WHOLE_ROW.fullmatch, lines[:-1]))


def _separator(text: str) -> str:
    sample = _sample(text)

    def fit(separator: str) -> tuple[int, int]:
        rows = [row for row in csv.reader(sample, delimiter=separator) if len(row) > 1]
        headers = (len({meaning(cell.strip()) for cell in row} - {None}) for row in rows[:15])
        return max((found for found in headers if found > 1), default=0), len(rows)

    best = max("\t;|,", key=fit)
    if fit(best)[0] or 2 * fit(best)[1] > len(sample):
        return best
    widths = {len(line.split()) for line in sample}
    return " " if len(widths) <= 2 and min(widths, default=0) > 1 else best


def _rows(
    name: str, lines: Iterator[str], separator: str, is_padded: bool, strict: bool
) -> list[Row]:
    """Stray quotes, as in `"Big" bolt`, are let through only while each row keeps to its line."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=is_padded, strict=strict)
    rows = []
    for number, cells in enumerate(reader, 1):
        if not strict and reader.line_num != number:
            raise RefusedError(
                f"Row {number} of {name} runs over several lines, and the file's quotation marks "
                'do not pair up. Close the open one, and write a mark within a cell as "".'
            )
        if number > MAX_ROWS:
            raise too_large(f"{name} has too many rows")
        line = separator.join(cells)
        if not (is_blank(cells) or _DECORATION.fullmatch(line.strip())):
            rows.append(Row(number, [*map(_unguard, cells)] if "'" in line else cells))
    return rows


def _unguard(cell: str) -> str:
    return Verbatim(cell[1:]) if cell.startswith("'") and _needs_guard(cell) else cell
