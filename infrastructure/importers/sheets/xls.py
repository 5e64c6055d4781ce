"""Looking over an xls file: a stream of records, inside a compound file.

calamine reads every sheet on opening, so what it must not read is first struck out of a copy.
"""

from collections.abc import Iterator, Mapping
from io import BytesIO
from struct import pack_into, unpack_from

from ....domain.errors import RefusedError
from ..limits import MAX_CELLS
from .survey import Survey, padded_styles

_BEGIN, _END, _SHEET, _FORMAT, _STYLE, _EXTENT, _ROW = 0x809, 0xA, 0x85, 0x41E, 0xE0, 0x200, 0x208
_FORMULA, _FORMULA_TEXT, _BOOLEAN_OR_ERROR, _NUMBERS, _UNKNOWN = 0x6, 0x207, 0x205, 0xBD, 0xFFFF
_VALUES = {_FORMULA, _BOOLEAN_OR_ERROR, 0xD6, 0xFD, 0x203, 0x204, 0x27E}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}
_HIDDEN = 0x20
_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM = 4096


def prepare(data: bytes) -> tuple[BytesIO, dict[str, Survey | RefusedError]]:
    """The file to hand to calamine, and for each sheet its survey or why it cannot be read."""
    copy = BytesIO(data)
    sectors = _workbook_sectors(copy.getbuffer())
    stream = bytearray().join(sectors)
    is_unicode = stream[4:6] == b"\x00\x06"
    starts, codes, styles = {}, {}, []
    for kind, _, body in _records(stream, 0):
        if kind == _SHEET:
            starts[_text(body[7:], is_unicode)] = unpack_from("<I", body)[0]
        elif kind == _FORMAT:
            codes[bytes(body[:2])] = _text(body[3 + is_unicode :], is_unicode)
        elif kind == _STYLE:
            styles.append(bytes(body[2:4]))
    digits = padded_styles(codes.get(style, "") for style in styles)
    surveys: dict[str, Survey | RefusedError] = {}
    for name, start in starts.items():
        try:
            surveys[name] = _survey_sheet(name, stream, start, digits)
        except RefusedError as error:
            surveys[name] = error
            pack_into("<HH", stream, start, _END, 0)
    at = 0
    for sector in sectors:
        sector[:] = stream[at : (at := at + len(sector))]
    return copy, surveys


def _text(body: bytearray, is_unicode: bool) -> str:
    is_wide = is_unicode and body[0] & 1
    return body[is_unicode:].decode("utf-16-le" if is_wide else "latin-1", "replace")


def _survey_sheet(name: str, stream: bytearray, start: int, digits: Mapping[int, int]) -> Survey:
    survey, offsets = Survey(name), []
    for kind, at, body in _records(stream, start):
        if kind in _VALUES or kind == _NUMBERS:
            row, first = unpack_from("<HH", body)
            # A run of numbers has six bytes for each, beginning with its style.
            size = len(body) // 6 - 1 if kind == _NUMBERS else 1
            offsets += [at] * size
            survey.rows += [row] * size
            survey.columns += range(first, first + size)
            if len(offsets) > MAX_CELLS:
                raise survey.too_far((row, max(survey.columns)))
            for step in range(size) if digits else ():
                if width := digits.get(unpack_from("<H", body, 4 + 6 * step)[0]):
                    survey.padded.append((row, first + step, width))
            if kind == _BOOLEAN_OR_ERROR and body[7]:
                survey.errors[row, first] = _ERRORS.get(body[6], "#VALUE!")
            elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                survey.errors[row, first] = _ERRORS.get(body[8], "#VALUE!")
        elif kind == _ROW and body[12] & _HIDDEN:
            survey.hidden_rows.add(unpack_from("<H", body)[0])
        elif kind == _EXTENT:  # calamine would reserve memory for all of it.
            pack_into("<H", stream, at, _UNKNOWN)
    if strays := {offsets[index] for index in survey.find_strays()}:
        is_stray = False
        for kind, at, _ in _records(stream, start):
            is_stray = at in strays or (is_stray and kind != _FORMULA)
            if at in strays or (is_stray and kind == _FORMULA_TEXT):
                pack_into("<H", stream, at, _UNKNOWN)
    return survey


def _records(stream: bytearray, at: int) -> Iterator[tuple[int, int, bytearray]]:
    """The kind, offset and body of each record in one part, without its nested charts."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth == 0:
            return
        if depth == 1:
            yield kind, at, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_sectors(data: memoryview) -> list[memoryview]:
    size = max(1 << data[30], 512)
    directory_start, small_table_start, more = unpack_from("<I8xI4xI", data, 48)
    sectors = [data[at : at + size] for at in range(size, len(data), size)]
    table_sectors = _numbers([data[76:512]])
    while more < _LAST_SECTOR and len(table_sectors) < len(sectors):
        *listed, more = _numbers([sectors[more]])
        table_sectors += listed
    table = _numbers([sectors[at] for at in table_sectors if at < _LAST_SECTOR])

    directory = b"".join(_chain(sectors, table, directory_start))
    for at in range(0, len(directory), 128):
        name = directory[at : at + 64].decode("utf-16-le", "replace").split("\0")[0]
        if name in ("Workbook", "Book"):
            start, length = unpack_from("<II", directory, at + 116)
            if length < _SMALL_STREAM:
                pool = _chain(sectors, table, unpack_from("<I", directory, 116)[0])
                table = _numbers(_chain(sectors, table, small_table_start))
                sectors = [each[at : at + 64] for each in pool for at in range(0, size, 64)]
            return _chain(sectors, table, start)
    raise ValueError("it holds no readable sheets")


def _numbers(sectors: list[memoryview]) -> list[int]:
    data = b"".join(sectors)
    return list(unpack_from(f"<{len(data) // 4}I", data))


def _chain(sectors: list[memoryview], table: list[int], at: int) -> list[memoryview]:
    pieces: list[memoryview] = []
    while at < _LAST_SECTOR:
        if len(pieces) > len(sectors):
            raise ValueError("its sectors run in a circle")
        pieces.append(sectors[at])
        at = table[at]
    return pieces
