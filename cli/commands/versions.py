"""Saving, approving and releasing versions."""

import click

from ...application.editing.proposal import Outcome
from ...infrastructure.documents.team import version_documents
from ..options import at_option, example, read_options, writes
from ..passwords import password_option, read_password
from ..session import Session
from ..terminal import say_json
from ..views.versions import show_versions


@click.group(epilog=example("version list"))
def version() -> None:
    """Name a revision, approve it, and release it to the floor."""


@version.command("save", epilog=example('version save week-2 -m "issued to the line"'))
@click.argument("name")
@at_option
@click.option("--allow-problems", is_flag=True, help="Save a line that has problems.")
@writes
def save_version(
    session: Session, name: str, at: str | None, allow_problems: bool, reason: str | None
) -> Outcome:
    """Save a version. It can never be moved or undone."""
    workspace = session.workspace(at)
    return workspace.save_version(name, at, allow_problems=allow_problems, reason=reason)


@version.command("approve", epilog=example("--author approver1 version approve week-2"))
@click.argument("name")
@click.option("--meaning", default="Approved for production", help="What the signature means.")
@password_option
@writes
def approve(
    session: Session, name: str, meaning: str, from_stdin: bool, reason: str | None
) -> Outcome:
    """Sign a version as --author, who is an approver and did not save it. It cannot be undone."""
    workspace = session.workspace()
    password = read_password(from_stdin, f"Password of {session.store().services.author}")
    return workspace.approve(name, password, meaning, reason=reason)


@version.command("release", epilog=example("version release week-2 --from 2027-01-04"))
@click.argument("name")
@click.option("--from", "start", metavar="DATE", help="A date or time, in UTC. By default, now.")
@writes
def release(session: Session, name: str, start: str | None, reason: str | None) -> Outcome:
    """Put a version in force. It cannot be undone, only superseded.

    In a store that has users, it must be approved first. Wherever a revision is asked for,
    `released` and `released:DATE` then name what is or was in force.
    """
    return session.workspace().release(name, start, reason=reason)


@version.command("list", epilog=example("version list"))
@read_options
def list_versions(session: Session, at: str | None, as_json: bool) -> None:
    """List the versions, oldest first."""
    workspace = session.workspace(at)
    if as_json:
        say_json(version_documents(workspace, at))
    else:
        show_versions(workspace, at)
