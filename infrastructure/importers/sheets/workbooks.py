"""Opening xlsx, xlsm, xls and ods files.

calamine reads the values. It fills the whole rectangle that they span, and it gives a failed
formula as an empty cell, so each format is looked over first.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ....domain.errors import RefusedError
from ..limits import MAX_BYTES, too_large
from . import ods, xls, xlsx
from .cells import Book, Cell, Failed, Grid, Row, Sheet, is_blank
from .survey import Survey

_PICTURES = ("xl/media/", "xl/embeddings/", "Pictures/")


def open_workbook(name: str, data: bytes) -> Book:
    with _damage_refused(name):
        if not data.startswith(b"PK"):
            kind, surveys = "xls", xls.survey(data)
        elif "content.xml" in (parts := _unpack(name, data)):
            kind, surveys = "ods", ods.survey(parts["content.xml"])
        elif "xl/workbook.xml" in parts:
            kind, (mended, surveys) = "xlsx", xlsx.prepare(parts)
            data = _pack(mended) if mended != parts else data
        else:
            raise RefusedError(f"{name} is a zip archive, but not an xlsx, xlsm or ods workbook.")
        workbook = CalamineWorkbook.from_filelike(BytesIO(data))
    sheets = [
        Sheet(
            sheet.name,
            partial(_grid, name, workbook, sheet.name, surveys.get(sheet.name, Survey())),
            hidden=sheet.visible != SheetVisibleEnum.Visible,
        )
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]
    return Book(f"an {kind} workbook", sheets)


@contextmanager
def _damage_refused(name: str) -> Iterator[None]:
    try:
        yield
    except (RefusedError, KeyboardInterrupt, SystemExit):
        raise
    # Damage surfaces as the errors of four parsers, and as Rust panics, which are no `Exception`.
    except BaseException as error:
        raise RefusedError(
            f"{name} is damaged, protected by a password, or not a workbook ({error}). "
            "Open it in a spreadsheet and save it again as xlsx."
        ) from None


def _unpack(name: str, data: bytes) -> dict[str, bytes]:
    with ZipFile(BytesIO(data)) as archive:
        members = [info for info in archive.infolist() if not info.filename.startswith(_PICTURES)]
        size = sum(info.file_size for info in members)
        if size > MAX_BYTES:
            raise too_large(f"{name} unpacks to {size / 10**6:,.1f} MB")
        parts = {}
        for info in members:
            # A member that understates its size is cut off there, and then fails its checksum.
            with archive.open(info) as member:
                parts[info.filename.replace("\\", "/")] = member.read(info.file_size + 1)
        return parts


def _pack(parts: Mapping[str, bytes]) -> bytes:
    packed = BytesIO()
    with ZipFile(packed, "w") as archive:
        for path, content in parts.items():
            archive.writestr(path, content)
    return packed.getvalue()


def _grid(file: str, workbook: CalamineWorkbook, name: str, survey: Survey) -> Grid:
    if survey.refusal:
        raise survey.refusal
    with _damage_refused(file):
        sheet = workbook.get_sheet_by_name(name)
        values: list[list[Cell]] = [*sheet.to_python(skip_empty_area=False)]
        merged = sheet.merged_cell_ranges or survey.merged
    for (row, column), error in survey.errors.items():
        values += [[] for _ in range(row + 1 - len(values))]
        values[row] += [""] * (column + 1 - len(values[row]))
        values[row][column] = Failed(error)
    rows = [Row(number, cells) for number, cells in enumerate(values, 1) if not is_blank(cells)]
    return Grid(rows, merged, survey.notes)
