"""Writing to the path that a user gives."""

import os
from pathlib import Path

from ...domain.errors import RefusedError
from ..replacing import explaining, replacing


def write_file(path: Path, data: bytes) -> None:
    """Replace the file, unless it is a store. A device or a pipe is written to."""
    from ..store.sqlite import APPLICATION_ID

    with explaining(path):
        if path.is_file():
            with path.open("rb") as file:
                if file.read(72)[68:] == APPLICATION_ID.to_bytes(4):
                    raise RefusedError(f"{path} is a Linewright store, and is never overwritten.")
        if _is_stream(path):
            with path.open("ab") as file:
                file.write(data)
            return
    with replacing(path) as partial:
        partial.write_bytes(data)


def _is_stream(path: Path) -> bool:
    """/dev/stdout and /dev/fd/3 may lead to a plain file, which the shell holds open."""
    is_descriptor = os.path.realpath(path.parent) in ("/dev", os.path.realpath("/dev/fd"))
    return path.is_char_device() or path.is_fifo() or (is_descriptor and path.is_file())
