"""Reading the balance."""

import click

from ...infrastructure.documents import state_document
from ...infrastructure.documents.balance import balance_document, schedule_document
from ..options import example, exit_on_problems, read_options
from ..session import Session
from ..terminal import notice, say_json
from ..views.balance import remedies_for, show_balance, too_long


@click.command(epilog=example("balance", "balance --cycle 4.50 --tasks"))
@click.option("--cycle", metavar="T", help="Preview another cycle time. Nothing is stored.")
@click.option("--tasks", is_flag=True, help="List the tasks at each station.")
@read_options
def balance(
    session: Session, cycle: str | None, tasks: bool, at: str | None, as_json: bool
) -> None:
    """Show the line: loads, stations against the bound, and problems."""
    state = session.state(at)
    line, title = state.balance, f"{state.name}, revision {state.revision}"
    if cycle is not None:
        line = session.store().product(state.name).balance(state.revision, cycle=cycle)
        title += " (preview)"
    if as_json:
        say_json(state_document(state) | balance_document(line))
    else:
        show_balance(title, line, tasks=tasks)
        if long := too_long(line):
            notice(remedies_for(long[0]))
    exit_on_problems(line)


@click.command(epilog=example("station 3-L"))
@click.argument("name", metavar="STATION")
@read_options
def station(session: Session, name: str, at: str | None, as_json: bool) -> None:
    """Show one worker's schedule, waiting, utilisation and parts."""
    from ...domain.projection.schedule import find_schedule
    from ..views.station import show_schedule

    state = session.state(at)
    schedule = find_schedule(state.balance, name)
    if as_json:
        say_json(state_document(state) | schedule_document(schedule, state.balance))
    else:
        show_schedule(f"{state.name}, revision {state.revision}", schedule, state.balance)
