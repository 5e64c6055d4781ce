"""Searching for a better line."""

from collections.abc import Callable
from pathlib import Path

import click

from ...application.editing.proposal import Outcome
from ...application.importing.goal import goal_for
from ...application.optimizing.optimum import Optimum, find_optimum
from ...domain.model.product import Product
from ...domain.solving.goal import Budget, Goal, Objective
from ...infrastructure.documents.balance import optimum_document
from ...infrastructure.documents.changes import outcome_document
from ...infrastructure.importers import ImportOptions, read_product
from ...infrastructure.wiring import built_in_optimizer
from ..options import example, exit_on_problems, json_option, read_options, write_options
from ..searching import budget_options, goal_options, searching, spell_status
from ..session import Session
from ..terminal import notice, one_line, say, say_json
from ..views.balance import show_balance
from ..views.outcome import show_outcome
from .files import file_options


@click.command(
    epilog=example(
        "optimize",
        "optimize --minimize cycle --stations 14 --time-limit 2",
        "optimize --minimize moves --stations 14 --cycle 4.20 --time-limit 2",
    )
)
@goal_options
@click.option("--cycle", metavar="T", help="A new cycle time, stored with its line as one change.")
@click.option(
    "--max-moves", type=click.IntRange(0), metavar="N", help="The most tasks that change station."
)
@budget_options
@write_options
def optimize(
    session: Session,
    minimize: Objective | None,
    stations: int | None,
    positions: int | None,
    cycle: str | None,
    max_moves: int | None,
    asked: Budget,
    reason: str | None,
    as_json: bool,
) -> None:
    """Find the best line, and store it as the plan.

    It keeps every constraint, is never worse than the present line, and says "optimal" only with
    a proof. Among equally good lines, it looks for the one that moves the fewest tasks.
    """
    workspace = session.workspace()
    goal = Goal(minimize or "stations", stations, positions, max_moves)
    with searching(asked, _speller(workspace.state().product, goal)) as budget:
        outcome, optimum = workspace.optimize(goal, budget, cycle=cycle, reason=reason)
    _show_stored(workspace.name, outcome, optimum, as_json)


@click.command(epilog=example("alternatives --cycle 4.40 --time-limit 2"))
@click.option("--cycle", metavar="T", help="Another cycle time than the line's own.")
@budget_options
@read_options
def alternatives(
    session: Session, cycle: str | None, asked: Budget, at: str | None, as_json: bool
) -> None:
    """Show the fewest moves for each number of workers.

    A number that saves no move over a smaller one is left out. Nothing is stored: optimize
    --minimize moves --stations N stores a row's line.
    """
    from ...infrastructure.studies.alternatives import alternatives_finding
    from ...infrastructure.studies.documents import alternative_document
    from ..views.studies import show_finding

    workspace = session.workspace(at)
    with searching(asked) as budget:
        found = workspace.alternatives(budget, cycle=cycle, at=at)
    if as_json:
        say_json([alternative_document(each) for each in found])
    else:
        show_finding(workspace.name, alternatives_finding(found))


@click.command(epilog=example("level --time-limit 2"))
@budget_options
@write_options
def level(session: Session, asked: Budget, reason: str | None, as_json: bool) -> None:
    """Even out the loads, with the same stations and cycle time."""
    workspace = session.workspace()
    with searching(asked, workspace.state().product.spell) as budget:
        outcome, optimum = workspace.level(budget, reason=reason)
    _show_stored(workspace.name, outcome, optimum, as_json)


@click.command(epilog=example("solve tasks.csv --cycle 90s"))
@file_options
@goal_options
@budget_options
@json_option
def solve(
    file: Path,
    options: ImportOptions,
    minimize: Objective | None,
    stations: int | None,
    positions: int | None,
    asked: Budget,
    as_json: bool,
) -> None:
    """Find the best line for a file, with no store."""
    reading = read_product(file, options)
    for note in reading.notes:
        notice(one_line(note))
    goal = goal_for(reading.product, reading.positions, minimize, stations, positions)
    with searching(asked, _speller(reading.product, goal)) as budget:
        optimum = find_optimum(reading.product, goal, budget, built_in_optimizer)
    if as_json:
        say_json(optimum_document(optimum))
    else:
        show_balance(file.name, optimum.balance, spell_status(optimum), tasks=True)
    for text in optimum.notices:
        notice(text)
    exit_on_problems(optimum.balance)


@click.command(epilog=example("sweep 4.00 5.00 --time-limit 3"))
@click.argument("low", metavar="FROM")
@click.argument("high", metavar="TO")
@budget_options
@read_options
def sweep(
    session: Session, low: str, high: str, asked: Budget, at: str | None, as_json: bool
) -> None:
    """Show the workers needed across a range of cycle times.

    Each row gives the shortest cycle time found for that many workers. Where it is proven, a
    shorter one needs more workers, and fewer will not do before the next row. With parallel
    positions a row holds only up to its own end, and the next may need more. Nothing is stored.
    """
    from ...infrastructure.studies.documents import band_document
    from ...infrastructure.studies.what_ifs import sweep_finding
    from ..views.studies import show_finding

    workspace = session.workspace(at)
    product = workspace.state(at).product
    with searching(asked) as budget:
        bands = workspace.sweep(low, high, budget, at=at)
    if as_json:
        say_json([band_document(band, product) for band in bands])
    else:
        show_finding(workspace.name, sweep_finding(product, bands))


def _speller(product: Product, goal: Goal) -> Callable[[int], str]:
    return product.spell if goal.minimize == "cycle" else str


def _show_stored(name: str, outcome: Outcome, optimum: Optimum, as_json: bool) -> None:
    if as_json:
        say_json({"product": name} | outcome_document(outcome) | optimum_document(optimum))
    else:
        show_outcome(outcome)
        say()
        when = "dry run" if outcome.dry_run else f"revision {outcome.revision}"
        show_balance(f"{name}, {when}", optimum.balance, spell_status(optimum))
    exit_on_problems(optimum.balance)
