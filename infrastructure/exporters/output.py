"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...domain.errors import RefusedError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path beside `path`, which takes its place if the block succeeds."""
    partial = path.parent / f".{path.name}.{os.urandom(4).hex()}.partial"
    try:
        try:
            partial.touch(exist_ok=False)
            yield partial
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise RefusedError(f"Cannot write {path}: {error.strerror}.") from error


def write_file(path: Path, data: bytes) -> None:
    """Replace the file, unless it is a store."""
    from ..store.sqlite import APPLICATION_ID

    if _beginning(path)[68:72] == APPLICATION_ID.to_bytes(4):
        raise RefusedError(f"{path} is a Linewright store, and is never overwritten.")
    if path.is_char_device() or path.is_fifo():
        path.write_bytes(data)
        return
    with replacing(path) as partial:
        partial.write_bytes(data)


def _beginning(path: Path) -> bytes:
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(100)
    except OSError as error:
        raise RefusedError(f"Cannot write {path}: {error.strerror}.") from error
