"""Looking over an xls file: a stream of records, inside a compound file.

calamine reads every sheet on opening, so what it must not read is first struck out of a copy.
"""

from array import array
from collections.abc import Iterator, Mapping
from io import BytesIO
from struct import unpack_from

from ....domain.errors import RefusedError
from ..limits import MAX_CELLS
from .survey import Survey, padded_styles

# These numbers are fixed by the file format.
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
    stream = b"".join(sectors)
    is_unicode = stream[4:6] == b"\x00\x06"
    starts, codes, styles = {}, {}, []
    for kind, _, body in _records(stream, 0):
        if kind == _SHEET:
            starts[_text(body[7:], is_unicode)] = unpack_from("<I", body)[0]
        elif kind == _FORMAT:
            codes[body[:2]] = _text(body[3 + is_unicode :], is_unicode)
        elif kind == _STYLE:
            styles.append(body[2:4])
    digits = padded_styles(codes.get(style, "") for style in styles)
    surveys: dict[str, Survey | RefusedError] = {}

    def relabel(at: int, kind: int) -> None:
        for offset, byte in enumerate(kind.to_bytes(2, "little"), at):
            index, within = divmod(offset, len(sectors[0]))
            sectors[index][within] = byte

    for name, start in starts.items():
        try:
            surveys[name], unwanted = _survey_sheet(name, stream, start, digits)
            for at in unwanted:
                relabel(at, _UNKNOWN)
        except RefusedError as error:
            surveys[name] = error.with_traceback(None)  # Its frames would keep the stream alive.
            relabel(start, _END)
    return copy, surveys


def _text(body: bytes, is_unicode: bool) -> str:
    is_wide = is_unicode and body[0] & 1
    return body[is_unicode:].decode("utf-16-le" if is_wide else "latin-1", "replace")


def _survey_sheet(
    name: str, stream: bytes, start: int, digits: Mapping[int, int]
) -> tuple[Survey, list[int]]:
    """With the offsets of the records that calamine must not read."""
    survey, offsets, unwanted = Survey(name), array("i"), []
    for kind, at, body in _records(stream, start):
        if kind in _VALUES:
            row, column, style = unpack_from("<HHH", body)
            offsets.append(at)
            survey.rows.append(row)
            survey.columns.append(column)
            if style in digits:
                survey.padded.append((row, column, digits[style]))
            if kind == _BOOLEAN_OR_ERROR and body[7]:
                survey.errors[row, column] = _ERRORS.get(body[6], "#VALUE!")
            elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                survey.errors[row, column] = _ERRORS.get(body[8], "#VALUE!")
        elif kind == _NUMBERS:
            row, first, *styles = unpack_from("<HH" + "H4x" * (len(body) // 6 - 1), body)
            offsets.extend([at] * len(styles))
            survey.rows.extend([row] * len(styles))
            survey.columns.extend(range(first, first + len(styles)))
            survey.padded += [
                (row, c, digits[s]) for c, s in enumerate(styles, first) if s in digits
            ]
        elif kind == _ROW and body[12] & _HIDDEN:
            survey.hidden_rows.add(unpack_from("<H", body)[0])
        elif kind == _EXTENT:  # calamine would reserve memory for all of it.
            unwanted.append(at)
        if len(offsets) > MAX_CELLS:
            raise survey.too_far((survey.rows[-1], max(survey.columns)))
    strays, is_stray = {offsets[index] for index in survey.find_strays()}, False
    for kind, at, _ in _records(stream, start) if strays else ():
        # A formula's text follows in a record of its own.
        is_stray = at in strays or (is_stray and kind != _FORMULA)
        if at in strays or (is_stray and kind == _FORMULA_TEXT):
            unwanted.append(at)
    return survey, unwanted


def _records(stream: bytes, at: int) -> Iterator[tuple[int, int, bytes]]:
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
