"""Going back, and seeing what happened."""

import sys
from functools import partial
from itertools import islice

import click

from ...application.editing.proposal import Outcome
from ...application.history.conflicts import Settlement
from ...application.history.log import LogFilter
from ...domain.wording import listing
from ...infrastructure.documents.changes import attribution_document, entry_document
from ..conflicts import conflict_options, settling
from ..filters import filter_options
from ..options import example, read_options, task_argument, writes
from ..session import Session
from ..terminal import notice, say_bytes, say_json
from ..views.history import show_blame, show_entry

steps_argument = click.argument("steps", metavar="[N]", type=click.IntRange(1), default=1)


@click.command(epilog=example("undo", "undo 2"))
@steps_argument
@writes
def undo(session: Session, steps: int, reason: str | None) -> Outcome:
    """Take back the latest change still in effect, or N of them."""
    return session.workspace().undo(steps, reason=reason)


@click.command(epilog=example("redo"))
@steps_argument
@writes
def redo(session: Session, steps: int, reason: str | None) -> Outcome:
    """Bring back what was undone, until the next edit."""
    return session.workspace().redo(steps, reason=reason)


@click.command(epilog=example("restore 1"))
@click.argument("reference", metavar="REF")
@writes
def restore(session: Session, reference: str, reason: str | None) -> Outcome:
    """Make the product as it was at any revision, in one new change."""
    session.explain_dates(reference)
    return session.workspace().restore(reference, reason=reason)


@click.command(epilog=example("revert 2"))
@click.argument("revision", metavar="REV")
@conflict_options("ours keeps the later changes; theirs lets the revert override them.")
@writes
def revert(session: Session, revision: str, choices: Settlement, reason: str | None) -> Outcome:
    """Take back one old change, and keep the later ones."""
    workspace = session.workspace(revision)
    return settling(session, choices, partial(workspace.revert, revision, reason=reason))


@click.command(epilog=example("log -n 10", "log --task 79 --kind time --since 2026-01-05 --csv"))
@filter_options
@click.option("-n", "--limit", type=click.IntRange(1), metavar="N", help="Only the newest N.")
@click.option("--full", is_flag=True, help="Every detail, however many.")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")
@read_options
def log(
    session: Session,
    limit: int | None,
    full: bool,
    as_csv: bool,
    at: str | None,
    as_json: bool,
    wanted: LogFilter,
) -> None:
    """Show who changed what, when and why, newest first."""
    workspace = session.workspace(at)
    entries = islice(workspace.log(wanted, at=at), limit and min(limit, sys.maxsize))
    if as_json:
        say_json([entry_document(entry, wanted.task) for entry in entries])
    elif as_csv:
        from ...infrastructure.exporters.history_csv import log_csv

        say_bytes(log_csv(entries, wanted.task))
    else:
        found = False
        for entry in entries:
            show_entry(entry, wanted.task, full)
            found = True
        if not found:
            notice("No change matches.")
        if not found and wanted.author:
            authors = {entry.change.author for entry in workspace.log(at=at)}
            notice(f"Changes were made by {listing(sorted(authors))}.")


@click.command(epilog=example("blame 79"))
@task_argument
@read_options
def blame(session: Session, task: str, at: str | None, as_json: bool) -> None:
    """Show who last set a task's time, side, station and the rest, when and why."""
    found = session.workspace(at).blame(task, at=at)
    if as_json:
        say_json(list(map(attribution_document, found)))
    else:
        show_blame(found, task)
