"""How much a file may hold. Each limit is checked before the memory is spent."""

from ...domain.errors import RefusedError
from ...domain.model.product import MAX_TASKS

MAX_BYTES = 50_000_000
"""Of a file, and of a workbook once unpacked: 1 kB for each of the most tasks."""
MAX_ODS_BYTES = 5 * MAX_BYTES
"""Of an ods file unpacked. It takes up to five times xlsx's bytes, and is read sheet by sheet."""
MAX_ROWS = 150_000
"""Of one sheet. A sheet of parts or precedences has more rows than there are tasks."""
MAX_CELLS = 2_000_000
"""Of the rectangle that holds one sheet's values: 40 columns of the most tasks."""
MAX_PRECEDENCES = 500_000
"""Ten for each of the most tasks. Real products have one or two."""


def too_large(what: str) -> RefusedError:
    return RefusedError(
        f"{what}. Linewright reads up to {MAX_TASKS:,} tasks and {MAX_PRECEDENCES:,} precedences, "
        f"from up to {MAX_BYTES // 10**6} MB unpacked, with {MAX_ROWS:,} rows and "
        f"{MAX_CELLS:,} cells on a sheet. Save the task table in a file of its own, or split it."
    )


def check_task_count(tasks: int) -> None:
    if tasks > MAX_TASKS:
        raise too_large(f"The file has {tasks:,} tasks")


def check_precedence_count(precedences: int) -> None:
    if precedences > MAX_PRECEDENCES:
        raise too_large(f"The file has more than {MAX_PRECEDENCES:,} precedences")
