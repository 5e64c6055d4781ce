"""Launching units down the line, and what a higher peak would save. None of it stores anything."""

from collections.abc import Sequence

import click

from ...domain.solving.goal import Budget
from ...infrastructure.documents import state_document
from ...infrastructure.studies.documents import (
    peak_documents,
    sequencing_document,
    simulation_document,
)
from ...infrastructure.studies.launch import sequencing_finding
from ...infrastructure.studies.what_ifs import peaks_finding
from ..options import example, read_options
from ..searching import budget_options, searching
from ..session import Session
from ..terminal import say_json
from ..views.studies import show_finding, show_simulation


@click.command(epilog=example("sequence --units 20"))
@click.option("--units", type=int, metavar="N", help="By default the demand, or else 100.")
@read_options
def sequence(session: Session, units: int | None, at: str | None, as_json: bool) -> None:
    """Find the launch order that needs the least help.

    A worker starts each unit when the last is done, and may run on to the peak. What is left is
    overload. The order is shown beside the level (heijunka) order, and is never worse.
    """
    workspace = session.workspace(at)
    state = workspace.state(at)
    found = workspace.sequence(units, at=state.revision)
    if as_json:
        say_json(state_document(state) | sequencing_document(found))
    else:
        show_finding(state.name, sequencing_finding(found))


@click.command(epilog=example("simulate --spread 10% --units 1000"))
@click.option("--units", type=int, metavar="N", help="By default 10,000.")
@click.option("--seed", type=int, default=0, metavar="N", help="Another seed, other luck.")
@click.option(
    "--spread",
    metavar="P%",
    help="Every task's standard deviation, as a share of its time, in place of its own spread.",
)
@read_options
def simulate(
    session: Session,
    units: int | None,
    seed: int,
    spread: str | None,
    at: str | None,
    as_json: bool,
) -> None:
    """Run the launch order with random times and options.

    It gives each station's chance of not finishing within the peak, and the work that it leaves to
    helpers in a shift.
    """
    workspace = session.workspace(at)
    state = workspace.state(at)
    found = workspace.simulate(units, seed=seed, spread=spread, at=state.revision)
    if as_json:
        say_json(state_document(state) | simulation_document(found))
    else:
        show_simulation(state.name, found)


@click.command(epilog=example("peaks 110% 130% --time-limit 3"))
@click.argument("shares", metavar="[PEAK]...", nargs=-1)
@budget_options
@read_options
def peaks(
    session: Session, shares: Sequence[str], asked: Budget, at: str | None, as_json: bool
) -> None:
    """Show the workers that a higher peak would save.

    It searches for the best line at the product's peak and at each PEAK, which by default are 10,
    20, 30 and 50 points higher. The time limit is for all of them. Nothing is stored.
    """
    workspace = session.workspace(at)
    state = workspace.state(at)
    with searching(asked) as budget:
        found = workspace.compare_peaks(shares, budget, at=state.revision)
    if as_json:
        say_json(peak_documents(state.product, found))
    else:
        show_finding(state.name, peaks_finding(state.product, found))
