"""CSV that a spreadsheet opens without running anything."""

import csv
import io
from collections.abc import Iterable, Sequence


class Numeral(str):
    """A number in its own digits. Its minus sign starts no formula."""

    __slots__ = ()


def is_formula(text: str) -> bool:
    return text.lstrip().startswith(("=", "+", "-", "@"))


def table_csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in (columns, *rows))
    # Excel reads UTF-8 only after a byte-order mark, which other programs do not expect in ASCII.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _inert(cell: object) -> object:
    return (
        f"'{cell}"
        if isinstance(cell, str) and not isinstance(cell, Numeral) and is_formula(cell)
        else cell
    )
