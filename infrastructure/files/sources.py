"""Getting a file's bytes."""

from ...domain.errors import RefusedError
from .limits import MAX_BYTES, too_large
from .reading import Source, Upload


def load(source: Source) -> Upload:
    if not isinstance(source, Upload):
        try:
            with source.open("rb") as file:
                source = Upload(source.name, file.read(MAX_BYTES + 1))
        except FileNotFoundError:
            raise RefusedError(f"There is no file {source}.") from None
        except OSError as error:
            cause = "it is a folder" if source.is_dir() else error.strerror
            raise RefusedError(f"Cannot open {source}: {cause}.") from None
    if len(source.data) > MAX_BYTES:
        raise too_large(f"{source.name} is too large")
    if not source.data:
        raise RefusedError(f"{source.name} is empty. Save or export it again.")
    return source
