"""Versions, comparisons and what-ifs."""

from collections.abc import Sequence
from functools import partial

import click

from ...application.editing.proposal import Outcome
from ...application.history.conflicts import Settlement
from ...application.history.references import spell_reference
from ...domain.solving.goal import Budget
from ...infrastructure.documents import state_document
from ...infrastructure.documents.balance import balance_document
from ...infrastructure.documents.changes import diff_document
from ...infrastructure.documents.team import version_documents
from ..conflicts import conflict_options, settling
from ..options import at_option, example, json_option, read_options, writes
from ..passwords import password_option, read_password
from ..searching import budget_options, searching
from ..session import Session, pass_session
from ..terminal import say_json
from ..views.comparison import show_comparison, show_diff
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


@click.command(epilog=example("diff 1", "diff vehicle@latest new-fender@latest"))
@click.argument("old", metavar="REF")
@click.argument("new", metavar="[REF]", default="head")
@json_option
@pass_session
def diff(session: Session, old: str, new: str, as_json: bool) -> None:
    """Show how two states differ, and what that does to the line.

    A REF is a revision number, a version, a date, `latest` or `released`. With PRODUCT@ in front,
    it is another product's. The second is the latest revision unless you give it.
    """
    session.explain_dates(old, new)
    found = session.store().diff(old, new, product=session.product)
    if as_json:
        say_json(diff_document(found))
    else:
        show_diff(found, spell_reference(old), spell_reference(new))


@click.command(
    epilog=example("compare week-2 latest --cycle 4.20", "compare --mix Base=20,Sport=80")
)
@click.argument("references", metavar="REF REF...", nargs=-1)
@click.option("--cycle", metavar="T", help="Optimise each afresh at this cycle time.")
@click.option(
    "--mix",
    "mixes",
    metavar="MODEL=N,...",
    multiple=True,
    help="Show one line under these demands too. Repeat it for more mixes.",
)
@budget_options
@json_option
@pass_session
def compare(
    session: Session,
    references: Sequence[str],
    cycle: str | None,
    mixes: Sequence[str],
    asked: Budget,
    as_json: bool,
) -> None:
    """Show several states side by side, or one line under several mixes.

    Each REF is a revision number, a version, a date or `latest`, perhaps after PRODUCT@.

    With --cycle, each keeps its constraints but loses its hand-tuning, so that what is left is the
    effect of the design. The time limit is for each.

    With --mix, there is one REF or none, and no task moves. Models that a mix leaves out keep their
    demand. Nothing is stored.
    """
    if mixes:
        if references[1:] or cycle:
            raise click.UsageError(
                "--mix shows one line as it stands: one revision, and no --cycle."
            )
        _compare_mixes(session, references[0] if references else "head", mixes, as_json)
        return
    if len(references) < 2:
        raise click.UsageError("Give at least two revisions or versions, or --mix.")
    session.explain_dates(*references)
    with searching(asked) as budget:
        found = session.store().compare(
            references, product=session.product, cycle=cycle, budget=budget
        )
    if as_json:
        say_json(
            [
                {"ref": each.label}
                | state_document(each.state)
                | balance_document(each.balance)
                | {"lower_bound": each.lower_bound, "optimal": each.optimal}
                for each in found
            ]
        )
    else:
        show_comparison(found)


def _compare_mixes(session: Session, at: str, mixes: Sequence[str], as_json: bool) -> None:
    from ...infrastructure.studies.what_ifs import mixes_finding
    from ..views.studies import show_finding

    workspace = session.workspace(at)
    state = workspace.state(at)
    lines = workspace.compare_mixes(mixes, at=state.revision)
    if as_json:
        say_json(
            [
                {"ref": at, "mix": mix} | state_document(state) | balance_document(line)
                for mix, line in zip((None, *mixes), lines, strict=True)
            ]
        )
    else:
        show_finding(state.name, mixes_finding(lines))


@click.command(epilog=example("fork new-fender"))
@click.argument("name")
@at_option
@writes
def fork(session: Session, name: str, at: str | None, reason: str | None) -> Outcome:
    """Start a new product from this one, to try a change."""
    workspace = session.workspace(at)
    outcome = workspace.fork(name, at, reason=reason)
    hint = (
        f"Edit the fork with --product {name}. To bring its changes back: "
        f"linewright --product {workspace.name} merge {name}"
    )
    hints = () if outcome.dry_run else (hint,)
    return outcome._replace(before=outcome.after).telling(*outcome.messages, *hints)


@click.command(epilog=example("--product vehicle merge new-fender"))
@click.argument("name")
@conflict_options("ours keeps this product's side of each conflict; theirs takes NAME's.")
@writes
def merge(session: Session, name: str, choices: Settlement, reason: str | None) -> Outcome:
    """Bring in a fork's changes, as one change that can be undone.

    Without --product, a fork is merged into the product that it came from. At a terminal,
    you are asked about each conflict.
    """
    store = session.store()
    target = session.product or store.product(name.partition("@")[0]).forked_from
    return settling(session, choices, partial(store.product(target).merge, name, reason=reason))
