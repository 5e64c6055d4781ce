"""What calamine does not tell about a sheet, or must not find out the hard way."""

from attrs import Factory, define

from ....domain.errors import RefusedError
from ..findings import quote
from ..limits import MAX_CELLS, MAX_ROWS, too_large
from .cells import Corner, letter


@define
class Survey:
    errors: dict[Corner, str] = Factory(dict)
    """The cells whose formulas failed, with what each shows."""
    merged: list[tuple[Corner, Corner]] = Factory(list)
    notes: list[str] = Factory(list)
    refusal: RefusedError | None = None
    """Raised only if the sheet is needed."""


def fits(last: Corner) -> bool:
    rows, columns = last[0] + 1, last[1] + 1
    return rows <= MAX_ROWS and rows * columns <= MAX_CELLS


def check_extent(sheet: str, last: Corner) -> None:
    if not fits(last):
        raise too_large(
            f"Sheet {quote(sheet)} has values as far as row {last[0] + 1:,} and column "
            f"{letter(last[1])}; if they are strays, delete them"
        )
