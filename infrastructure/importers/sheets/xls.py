"""Looking over an xls file: a stream of records, inside a compound file."""

from collections.abc import Iterator
from struct import unpack_from

from .survey import Survey, check_extent

_SHEET, _BEGIN, _END, _FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS = 0x85, 0x809, 0xA, 0x6, 0x205, 0xBD
_VALUES = {_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS, 0xFD, 0x203, 0x204, 0x27E}
_ERRORS = {0x07: "#DIV/0!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}
_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM = 4096


def survey(data: bytes) -> dict[str, Survey]:
    stream = _workbook_stream(data)
    surveys = {}
    for kind, body in _records(stream, 0):
        if kind == _SHEET:
            name = _sheet_name(body, unicode=stream[4:6] == b"\x00\x06")
            surveys[name] = _survey_sheet(name, stream, unpack_from("<I", body)[0])
    return surveys


def _sheet_name(body: bytes, unicode: bool) -> str:
    if not unicode:
        return body[7:].decode("latin-1")
    return body[8:].decode("utf-16-le" if body[7] & 1 else "latin-1")


def _survey_sheet(name: str, stream: bytes, start: int) -> Survey:
    found, last_row, last_column = Survey(), 0, 0
    for kind, body in _records(stream, start):
        if kind not in _VALUES:
            continue
        row, column = unpack_from("<HH", body)
        if kind == _BOOLEAN_OR_ERROR and body[7]:
            found.errors[row, column] = _ERRORS.get(body[6], "#VALUE!")
        elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            found.errors[row, column] = _ERRORS.get(body[8], "#VALUE!")
        elif kind == _NUMBERS:
            column = int.from_bytes(body[-2:], "little")
        last_row, last_column = max(last_row, row), max(last_column, column)
    check_extent(name, (last_row, last_column))
    return found


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one part of the stream, without those of the charts nested in it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth == 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    size = 1 << data[30]
    directory_start, small_table_start, more = unpack_from("<I8xI4xI", data, 48)
    sectors = [data[at : at + size] for at in range(size, len(data), max(size, 512))]
    table_sectors = _numbers(data[76:512])
    while more < _LAST_SECTOR and len(table_sectors) < len(sectors):
        *listed, more = _numbers(sectors[more])
        table_sectors += listed
    table = _numbers(b"".join(sectors[at] for at in table_sectors if at < _LAST_SECTOR))

    directory = _chain(sectors, table, directory_start)
    for at in range(0, len(directory), 128):
        if directory[at : at + 64].decode("utf-16-le", "replace").split("\0")[0] in (
            "Workbook",
            "Book",
        ):
            start, length = unpack_from("<II", directory, at + 116)
            if length < _SMALL_STREAM:
                pool = _chain(sectors, table, unpack_from("<I", directory, 116)[0])
                table = _numbers(_chain(sectors, table, small_table_start))
                sectors = [pool[at : at + 64] for at in range(0, len(pool), 64)]
            return _chain(sectors, table, start)[:length]
    raise ValueError("it holds no readable sheets")


def _numbers(data: bytes) -> list[int]:
    return list(unpack_from(f"<{len(data) // 4}I", data))


def _chain(sectors: list[bytes], table: list[int], at: int) -> bytes:
    pieces: list[bytes] = []
    while at < _LAST_SECTOR:
        if len(pieces) > len(sectors):
            raise ValueError("its sectors run in a circle")
        pieces.append(sectors[at])
        at = table[at]
    return b"".join(pieces)
