"""Opening xlsx, xlsm, xls and ods files.

calamine reads the values of Excel's formats. It fills the whole rectangle that they span, knows no
number formats, and gives a failed formula as an empty cell, so each sheet is looked over first.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from zipfile import ZipFile

from attrs import evolve
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ....domain.errors import RefusedError
from ..limits import MAX_BYTES, MAX_ODS_BYTES, too_large
from . import ods, xls, xlsx
from .cells import Book, Grid, Sheet
from .survey import Survey

_PICTURES = ("xl/media/", "xl/embeddings/", "Pictures/")


def open_workbook(name: str, data: bytes) -> Book:
    with _damage_refused(name):
        if not data.startswith(b"PK"):
            kind, sheets = "xls", _xls_sheets(data)
        elif "content.xml" in (archive := ZipFile(BytesIO(data))).namelist():
            _check_size(name, archive.getinfo("content.xml").file_size, MAX_ODS_BYTES)
            styles = _unpack(name, archive, only="styles.xml").get("styles.xml", b"")
            kind, sheets = "ods", [*ods.sheets(archive.open("content.xml"), styles)]
        elif "xl/workbook.xml" in (parts := _unpack(name, archive)):
            kind, sheets = "xlsx", _xlsx_sheets(data, xlsx.Package(parts))
        else:
            raise RefusedError(f"{name} is a zip archive, but not an xlsx, xlsm or ods workbook.")
    guarded = [evolve(sheet, load=_damage_refused(name)(sheet.load)) for sheet in sheets]
    return Book(f"an {kind} workbook", guarded)


def _xls_sheets(data: bytes) -> list[Sheet]:
    mended, surveys = xls.prepare(data)
    filled = [each for each in surveys.values() if isinstance(each, RefusedError) or each.rows]
    # calamine takes four times the file's size just to open it.
    if len(filled) == 1 and isinstance(filled[0], RefusedError):
        raise filled[0]
    workbook = CalamineWorkbook.from_filelike(mended)

    def load(name: str) -> Grid:
        if isinstance(survey := surveys.get(name, Survey(name)), RefusedError):
            raise survey
        return _grid(workbook, survey)

    return _sheets(workbook, load)


def _xlsx_sheets(data: bytes, package: xlsx.Package) -> list[Sheet]:
    workbook = CalamineWorkbook.from_filelike(BytesIO(data))

    def load(name: str) -> Grid:
        survey, mended = package.survey(name)
        return _grid(CalamineWorkbook.from_filelike(_pack(mended)) if mended else workbook, survey)

    return _sheets(workbook, load)


def _sheets(workbook: CalamineWorkbook, load: Callable[[str], Grid]) -> list[Sheet]:
    return [
        Sheet(each.name, partial(load, each.name), each.visible != SheetVisibleEnum.Visible)
        for each in workbook.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet
    ]


def _grid(workbook: CalamineWorkbook, survey: Survey) -> Grid:
    sheet = workbook.get_sheet_by_name(survey.sheet)
    survey.merged += sheet.merged_cell_ranges or ()
    return survey.grid([*sheet.to_python(skip_empty_area=False)])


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


def _check_size(name: str, size: int, most: int) -> None:
    if size > most:
        raise too_large(f"{name} unpacks to {size / 10**6:,.1f} MB")


def _unpack(name: str, archive: ZipFile, only: str = "") -> dict[str, bytes]:
    members = [info for info in archive.infolist() if not info.filename.startswith(_PICTURES)]
    members = [info for info in members if only in ("", info.filename)]
    _check_size(name, sum(info.file_size for info in members), MAX_BYTES)
    parts = {}
    for info in members:
        # A member that understates its size is cut off there, and then fails its checksum.
        with archive.open(info) as member:
            parts[info.filename.replace("\\", "/")] = member.read(info.file_size + 1)
    return parts


def _pack(parts: Mapping[str, bytes]) -> BytesIO:
    with ZipFile(packed := BytesIO(), "w") as archive:
        for path, content in parts.items():
            archive.writestr(path, content)
    return BytesIO(packed.getvalue())
