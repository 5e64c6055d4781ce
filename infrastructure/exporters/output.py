"""Writing a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...domain.errors import RefusedError


def write_file(path: Path, data: bytes) -> None:
    """Replace the file, unless it is a store. A device or a pipe is written to."""
    from ..store.sqlite import APPLICATION_ID

    with _explaining(path):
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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file, which takes the place of the one that `path` leads to if the block ends."""
    with _explaining(path):
        target = Path(os.path.realpath(path))
        is_new = not os.path.lexists(target)
        if not is_new and not target.is_file():
            raise RefusedError(f"Cannot write {path}: it is not a file.")
        partial = target.parent / f".linewright-{os.urandom(4).hex()}.partial"
        # What replaces a private file must not be open to others even for a moment.
        partial.touch(0o666 if is_new else 0o600, exist_ok=False)
        try:
            yield partial
            if not is_new:
                _copy_access(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


def _is_stream(path: Path) -> bool:
    """/dev/stdout and /dev/fd/3 may lead to a plain file, which the shell holds open."""
    is_descriptor = os.path.realpath(path.parent) in ("/dev", os.path.realpath("/dev/fd"))
    return path.is_char_device() or path.is_fifo() or (is_descriptor and path.is_file())


def _copy_access(old: Path, new: Path) -> None:
    """As far as this user and this file system allow: only root may give a file away."""
    status = old.stat()
    for owner in (-1, status.st_uid) if hasattr(os, "chown") else ():
        with suppress(OSError):
            os.chown(new, owner, status.st_gid)
    with suppress(OSError):
        shutil.copystat(old, new)  # Unlike `copymode`, it takes access control lists along.
        os.utime(new)


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise RefusedError(f"Cannot write {path}: {error.strerror}.") from error
