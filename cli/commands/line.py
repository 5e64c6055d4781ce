"""The line editor: cycle time, limits, locks, groups, fixtures and the plan."""

from collections.abc import Sequence
from typing import Any

import click

from ...domain.commands.base import Command
from ...domain.commands.constraints import (
    AddFixture,
    GroupTasks,
    LockTask,
    RemoveFixture,
    UngroupTasks,
    UnlockTask,
)
from ...domain.commands.line import SetLimit, SetLine
from ...domain.commands.plan import ClearPlan, KeepPlan
from ...infrastructure.documents import line_document
from ..options import edits, example, read_options, task_argument, tasks_argument
from ..session import Session
from ..terminal import say_json
from ..views.tasks import show_constraints


@click.group(epilog=example("line show"))
def line() -> None:
    """Set and show the cycle time, sides and floor."""


@line.command(
    "set", epilog=example("line set --cycle 4.20", "line set --demand 100 --available 7.5h")
)
@click.option("--cycle", metavar="T", help="The cycle time.")
@click.option("--demand", type=int, metavar="N", help="Products to make in the time available.")
@click.option("--available", metavar="T", help="The working time in which to meet the demand.")
@click.option(
    "--sides", type=click.Choice([1, 2]), metavar="1|2", help="Stations at each position."
)
@click.option("--floor", type=int, metavar="N", help="Locations on the floor; 0 for no limit.")
@click.option("--unit", metavar="U", help="Show times in s, min, h or TMU.")
@edits
def set_line(**settings: Any) -> Command:
    """Change the line. A cycle time is accepted even if the tasks cannot meet it."""
    if all(value is None for value in settings.values()):
        raise click.UsageError("Give at least one option, such as --cycle.")
    return SetLine(**settings)


@line.command("show", epilog=example("line show"))
@read_options
def show_line(session: Session, at: str | None, as_json: bool) -> None:
    """Show the line's settings, limits, locks, groups and fixtures."""
    product = session.state(at).product
    if as_json:
        say_json(line_document(product))
    else:
        show_constraints(product)


@click.command(epilog=example("limit 8-R 0", "limit 8-R none"))
@click.argument("station")
@click.argument("time", metavar="T|none")
@edits
def limit(station: str, time: str) -> Command:
    """Limit the work at a station. 0 closes it."""
    return SetLimit(station, None if time.lower() == "none" else time)


@click.command(epilog=example("lock 13 2-R", "lock 1"))
@task_argument
@click.argument("station", required=False)
@click.option("--start", metavar="T", help="The start time within the cycle.")
@edits
def lock(task_id: str, station: str | None, start: str | None) -> Command:
    """Lock a task to a station, or to where and when it is now.

    With a station and no --start, Linewright finds the time, and shifts what must shift.
    """
    return LockTask(task_id, station, start)


@click.command(epilog=example("unlock 13"))
@task_argument
@edits
def unlock(task_id: str) -> Command:
    """Remove a task's lock."""
    return UnlockTask(task_id)


@click.group(epilog=example("group add 11 12"))
def group() -> None:
    """Keep tasks together at one station."""


@group.command("add", epilog=example("group add 11 12 13"))
@tasks_argument
@edits
def add_group(ids: Sequence[str]) -> Command:
    """Make tasks share a station."""
    return GroupTasks(ids)


@group.command("remove", epilog=example("group remove 13"))
@tasks_argument
@edits
def remove_group(ids: Sequence[str]) -> Command:
    """Take tasks out of their groups."""
    return UngroupTasks(ids)


@click.group(epilog=example("fixture add 17-R 99 100"))
def fixture() -> None:
    """Tie tasks to equipment at a floor location."""


@fixture.command("add", epilog=example("fixture add 7-L 43 44 45 46 47"))
@click.argument("location")
@tasks_argument
@edits
def add_fixture(location: str, ids: Sequence[str]) -> Command:
    """Do tasks at one floor location: 7-L, or 13 for either side."""
    return AddFixture(location, ids)


@fixture.command("remove", epilog=example("fixture remove 7-L"))
@click.argument("location")
@edits
def remove_fixture(location: str) -> Command:
    """Remove the fixture at a location."""
    return RemoveFixture(location)


@click.group(epilog=example("plan keep"))
def plan() -> None:
    """Choose between a steady line and one that reflows."""


@plan.command("keep", epilog=example("plan keep"))
@edits
def keep_plan() -> Command:
    """Keep every task at its station: later edits move as few as they can."""
    return KeepPlan()


@plan.command("clear", epilog=example("plan clear"))
@edits
def clear_plan() -> Command:
    """Drop the plan: the line reflows from the list after every edit."""
    return ClearPlan()
