"""Getting a file's bytes."""

from contextlib import suppress
from hashlib import sha256
from pathlib import Path, PurePath

from ...domain.errors import RefusedError
from ...domain.history.change import SourceFile
from .limits import MAX_BYTES, too_large
from .reading import Source, Upload


def load(source: Source) -> Upload:
    file = source if isinstance(source, Upload) else _from_disk(source)
    if len(file.data) > MAX_BYTES:
        raise too_large(f"{file.name} is too large")
    if not file.data:
        raise RefusedError(f"{file.name} is empty. Save or export it again.")
    return file


def rereadable(source: Source) -> Source:
    """A pipe gives its bytes only once. A file's stay on the disk, as they may be many."""
    with suppress(OSError):
        if isinstance(source, Path) and source.is_file():
            return source
    return load(source)


def source_file(file: Upload) -> SourceFile:
    return SourceFile(file_name(file), sha256(file.data).hexdigest())


def file_name(source: Source) -> str:
    """A file's name can hold bytes that are not text; the history cannot."""
    return PurePath(source.name).name.encode(errors="replace").decode()


def _from_disk(path: Path) -> Upload:
    try:
        with path.open("rb") as file:
            return Upload(path.name, file.read(MAX_BYTES + 1))
    except FileNotFoundError:
        raise RefusedError(f"There is no file {path}.") from None
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise RefusedError(f"Cannot open {path}: {cause}.") from None
