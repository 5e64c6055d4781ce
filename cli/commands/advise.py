"""Which design changes would save a worker."""

import sys

import click

from ...application.optimizing.advice import Advice
from ...domain.errors import RefusedError
from ...domain.solving.goal import Budget
from ...domain.wording import count
from ...infrastructure.documents.changes import outcome_document
from ...infrastructure.studies.documents import advice_document
from ..options import at_option, example, write_options
from ..searching import budget_options, searching
from ..session import Session
from ..terminal import is_terminal, notice, one_line, say, say_json, say_table
from ..views.outcome import show_outcome


@click.command(epilog=example("advise --time-limit 2", "advise --try cycle --time-limit 2"))
@click.option("--try", "key", metavar="KEY", help="Store that suggestion and its line in a fork.")
@click.option("--as", "name", metavar="NAME", help="The fork's name.")
@budget_options
@at_option
@write_options
def advise(
    session: Session,
    key: str | None,
    name: str | None,
    asked: Budget,
    at: str | None,
    reason: str | None,
    as_json: bool,
) -> None:
    """List the smallest design changes that would save a worker.

    It tries a longer cycle time, time off one task, and dropping one precedence, side or
    constraint. Each suggestion comes from a line that was found. Only --try stores anything.
    """
    if name and not key:
        raise click.UsageError("--as names the fork that --try makes.")
    workspace, told = session.workspace(at), set[str]()

    def tell(advice: Advice) -> None:
        for each in advice.suggestions:
            if each.key not in told and is_terminal(sys.stderr):
                told.add(each.key)
                notice(f"Found: {one_line(each.summary)}")

    with searching(asked) as budget:
        advice = workspace.advise(budget, at=at, only=key, found=tell)
    if key is None:
        say_json(advice_document(advice)) if as_json else _show(advice)
        for text in advice.notices:
            notice(text)
        return
    if not advice.suggestions:
        raise RefusedError(f"No line was found in which {key} saves a worker.")
    outcome = workspace.try_advice(advice, advice.suggestions[0], name, reason=reason)
    fork = outcome.changes[0].product
    if as_json:
        say_json({"product": fork} | outcome_document(outcome))
    else:
        show_outcome(outcome.telling(*[f"The fork is --product {fork}."] * (not outcome.dry_run)))


def _show(advice: Advice) -> None:
    proof = "proven" if advice.optimal else "not proven to be the fewest"
    say(f"As designed: {count(advice.workers, 'worker')}, {proof}.", bold=True)
    if not advice.suggestions:
        say("No single change that saves a worker was found.")
        return
    say()
    rows = ((each.key, each.workers, each.summary) for each in advice.suggestions)
    say_table(("Key", "Workers", "Change"), rows, " >")
    say("\nEach works alone. `advise --try KEY` stores one in a fork, with its line.")
