"""Writing a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..domain.errors import RefusedError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file, which takes the place of the one that `path` leads to if the block ends."""
    with explaining(path):
        target = Path(os.path.realpath(path))
        is_new = not os.path.lexists(target)
        if not is_new and not target.is_file():
            raise RefusedError(f"Cannot write {path}: it is not a file.")
        partial = target.parent / f".linewright-{os.urandom(4).hex()}.partial"
        # What replaces a private file must not be open to others even for a moment.
        partial.touch(0o666 if is_new else 0o600, exist_ok=False)
        try:
            yield partial
            # Otherwise a power cut can keep the new name and lose the content, and so both files.
            with partial.open("r+b") as file:
                os.fsync(file.fileno())
            if not is_new:
                _copy_access(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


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
def explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise RefusedError(f"Cannot write {path}: {error.strerror}.") from error
