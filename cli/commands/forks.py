"""Trying a change in a fork, and bringing it back."""

from functools import partial

import click

from ...application.editing.proposal import Outcome
from ...application.history.conflicts import Settlement
from ..conflicts import conflict_options, settling
from ..options import at_option, example, writes
from ..session import Session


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
