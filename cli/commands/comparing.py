"""Setting states, or mixes, side by side."""

from collections.abc import Sequence

import click

from ...application.history.references import spell_reference
from ...domain.solving.goal import Budget
from ...infrastructure.documents import state_document
from ...infrastructure.documents.balance import balance_document
from ...infrastructure.documents.changes import diff_document
from ..options import example, json_option
from ..searching import budget_options, searching
from ..session import Session, pass_session
from ..terminal import say_json
from ..views.comparison import show_comparison, show_diff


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
