"""Several edits as one change."""

import click

from ...domain.errors import RefusedError
from ..options import example, write_options
from ..session import Session
from ..views.outcome import show_outcome


@click.command(epilog=example("apply edits.json --dry-run", 'apply edits.json -m "new brake line"'))
@click.argument("file")
@write_options
def apply(session: Session, file: str, reason: str | None, as_json: bool) -> None:
    """Make a JSON list of edits as one change, or none of them.

    Each is a command of the Python API, with its arguments. With - for FILE, the list is read from
    standard input.

    \b
    [{"edit": "EditTask", "task": "79", "time": "3.10"},
     {"edit": "Link", "before": "3", "after": "9"}]
    """
    from ...infrastructure.importers.edit_list import read_edits

    try:
        with click.open_file(file, "rb") as stream:
            commands = read_edits(stream, "The input" if file == "-" else file)
    except OSError as error:
        raise RefusedError(f"Cannot read {file}: {error.strerror}.") from None
    outcome = session.workspace().apply(commands, reason=reason)
    show_outcome(outcome, as_json, details=len(commands) > 1)
