"""The line editor: cycle time, limits, locks, groups, fixtures and the plan."""

import click

from ...infrastructure.documents.product import line_document
from ..options import edits, example, or_none, read_options, task_argument, tasks_argument
from ..session import Session
from ..terminal import say_json
from ..views.line import show_line_settings


@click.group(epilog=example("line show"))
def line() -> None:
    """Set and show the cycle time, sides, floor and names."""


@line.command(
    "set", epilog=example("line set --cycle 4.20", "line set --demand 100 --available 7.5h")
)
@click.option("--cycle", metavar="T", help="The cycle time.")
@click.option("--demand", type=int, metavar="N", help="Products to make in the time available.")
@click.option(
    "--available",
    metavar="T",
    help="The working time in which to meet the demand, or none to forget it.",
)
@click.option("--uptime", metavar="N%", help="The share of that time in which the line runs.")
@click.option(
    "--sides", type=click.Choice([1, 2]), metavar="1|2", help="Stations at each position."
)
@click.option("--floor", type=int, metavar="N", help="Locations on the floor; 0 for no limit.")
@click.option("--unit", metavar="U", help="Show times in s, min, h or TMU.")
@click.option(
    "--peak", metavar="N%", help="How long one model may take at a station, such as 120%."
)
@click.option(
    "--parallel/--no-parallel",
    default=None,
    help="Build a position several times over if a task there is longer than the cycle.",
)
@click.option(
    "--most-equipment", type=int, metavar="N", help="Kinds at one station; 0 for no limit."
)
@click.option(
    "--worker-worth",
    type=int,
    metavar="N",
    help="A repair takes on a worker to save more than N moves; 0 for never.",
)
@edits("SetLine", needs_option=True)
def set_line() -> None:
    """Change the line. A cycle time is accepted even if the tasks cannot meet it.

    The demand, the time available and the uptime are remembered. A change to any one of them gives
    the cycle time anew.
    """


@line.command("name", epilog=example("line name 6-L ST60-L", "line name ST60-L none"))
@click.argument("station")
@click.argument("name", metavar="NAME|none", callback=or_none)
@edits("NameStation")
def name_station() -> None:
    """Name a station. The name then works wherever its number does."""


@line.command("show", epilog=example("line show"))
@read_options
def show_line(session: Session, at: str | None, as_json: bool) -> None:
    """Show the line's settings, names and constraints."""
    product = session.state(at).product
    if as_json:
        say_json(line_document(product))
    else:
        show_line_settings(product)


@click.command(epilog=example("limit 8-R 0", "limit 8-R none"))
@click.argument("station")
@click.argument("limit", metavar="T|none", callback=or_none)
@edits("SetLimit")
def limit() -> None:
    """Limit the work at a station. 0 closes it."""


@click.command(epilog=example("lock 13 2-R", "lock 1"))
@task_argument
@click.argument("station", required=False)
@click.option("--start", metavar="T", help="The start time within the cycle.")
@edits("LockTask")
def lock() -> None:
    """Lock a task to a station, or to where and when it is now.

    With a station and no --start, Linewright finds the time, and shifts what must shift.
    """


@click.command(epilog=example("unlock 13"))
@task_argument
@edits("UnlockTask")
def unlock() -> None:
    """Remove a task's lock."""


@click.group(epilog=example("group add 11 12"))
def group() -> None:
    """Keep tasks together at one station."""


@group.command("add", epilog=example("group add 11 12 13"))
@tasks_argument
@edits("GroupTasks")
def add_group() -> None:
    """Make tasks share a station."""


@group.command("remove", epilog=example("group remove 13"))
@tasks_argument
@edits("UngroupTasks")
def remove_group() -> None:
    """Take tasks out of their groups."""


@click.group(epilog=example("apart add 11 12"))
def apart() -> None:
    """Keep tasks at different stations or positions."""


@apart.command("add", epilog=example("apart add 11 14", "apart add 20 21 22 --position"))
@tasks_argument
@click.option(
    "--position",
    "scope",
    flag_value="position",
    default="station",
    help="Not even at opposite stations.",
)
@edits("KeepApart")
def add_apart() -> None:
    """Let no two of the tasks share a station."""


@apart.command("remove", epilog=example("apart remove 11 14"))
@tasks_argument
@click.option("--position", "scope", flag_value="position", help="Only a rule about positions.")
@edits("RemoveApart")
def remove_apart() -> None:
    """Let tasks meet again.

    It removes the rule on just these tasks. Failing that, they may meet each other, and stay apart
    from the rest of their rules. One task alone leaves all of its rules.
    """


@click.group(epilog=example("fixture add 17-R 99 100"))
def fixture() -> None:
    """Tie tasks to equipment at a floor location."""


@fixture.command("add", epilog=example("fixture add 7-L 43 44 45 46 47"))
@click.argument("location")
@tasks_argument
@click.option("--name", help="What the fixture is called.")
@edits("AddFixture")
def add_fixture() -> None:
    """Do tasks at one floor location: 7-L, or 13 for either side.

    Locations are fixed places, numbered along the floor. Stations are numbered along the line, so
    the fixture at location 7-L may well be at station 2-L.
    """


@fixture.command("name", epilog=example('fixture name 7-L "Axle jig"'))
@click.argument("location")
@click.argument("name", metavar="NAME|none", callback=lambda *arguments: or_none(*arguments) or "")
@edits("EditFixture")
def name_fixture() -> None:
    """Name a fixture. The name then works wherever its location does."""


@fixture.command("remove", epilog=example("fixture remove 7-L"))
@click.argument("location")
@edits("RemoveFixture")
def remove_fixture() -> None:
    """Remove the fixture at a location."""


@click.group(epilog=example("plan keep"))
def plan() -> None:
    """Choose how far tasks may move when the line is edited."""


@plan.command("keep", epilog=example("plan keep"))
@edits("KeepPlan")
def keep_plan() -> None:
    """Keep every task at its station: later edits move as few as they can."""


@plan.command("clear", epilog=example("plan clear"))
@edits("ClearPlan")
def clear_plan() -> None:
    """Drop the plan: every edit balances the line from scratch, in task order."""


@plan.command("manual", epilog=example("plan manual"))
@edits("MakeManual")
def make_manual() -> None:
    """Hold every task where it is, and show what that breaks. Only you move tasks."""


@plan.command("repair", epilog=example("plan repair"))
@edits("RepairPlan")
def repair_plan() -> None:
    """Turn a manual line into a plan that breaks no rule, with few moves."""
