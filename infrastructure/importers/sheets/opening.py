"""Telling a workbook from text, by content: file names often lie."""

import re

from ....domain.errors import RefusedError
from ..decoding import Decoded, decode
from ..reading import Upload
from .cells import Book


def open_file(file: Upload, encoding: str | None) -> Book | Decoded:
    if file.data.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")):
        from .workbooks import open_workbook

        return open_workbook(*file)
    decoded = decode(*file, encoding)
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head)", decoded.text[:200], re.IGNORECASE):
        raise RefusedError(
            f"{file.name} is a web page or an XML file, whatever its name says. "
            "Open it in a spreadsheet and save it as xlsx."
        )
    return decoded
