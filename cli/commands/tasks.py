"""The product editor: tasks, parts and precedences."""

from collections.abc import Callable, Sequence
from typing import Any

import click

from ...application.history.timeline import State
from ...domain.model.fields import TEXT_FIELDS
from ...infrastructure.documents.balance import assignment_document
from ...infrastructure.documents.product import statistics_document, task_document
from ..options import combine, edits, example, pairs, read_options, task_argument, tasks_argument
from ..session import Session
from ..terminal import notice, say_json
from ..views.tasks import show_statistics, show_task, show_tasks

_SIDE_HELP = "L, R, E (either) or B (both at once)."


def _text_options(**settings: Any) -> Callable[[Any], Any]:
    options = (click.option(f"--{f.attribute}", help=f.help, **settings) for f in TEXT_FIELDS)
    return combine(*options)


_detail_options = combine(
    click.option(
        "--model",
        "times",
        multiple=True,
        callback=pairs,
        metavar="NAME=TIME",
        help="Its time in one model: 0 skips it, and none gives the usual time. May be repeated.",
    ),
    click.option("--rate", metavar="N%", help="The share of units that need it, such as 30%."),
    click.option("--spread", metavar="T|none", help="The standard deviation of its time."),
    click.option(
        "--needs",
        multiple=True,
        callback=lambda _, __, kinds: kinds or None,
        metavar="KIND|none",
        help="Equipment or a skill. Repeat it to give them all.",
    ),
    click.option(
        "--value",
        metavar="CLASS",
        help="value-adding, necessary, waste or none; or a split such as value-adding=20,waste=4.",
    ),
    click.option(
        "--set",
        "attributes",
        multiple=True,
        callback=pairs,
        metavar="NAME=VALUE",
        help="An attribute; with no value, it is removed. May be repeated.",
    ),
)


@click.group(epilog=example("task list"))
def task() -> None:
    """Add, edit, find and move tasks."""


@task.command(
    "add", epilog=example('task add 149 --time 0.25 --name "Fit fender" --side L --after 14')
)
@task_argument
@click.option("--time", required=True, metavar="T", help="Such as 1.5, 90s or 1.5min.")
@_text_options(default="")
@click.option("--side", default="E", metavar="SIDE", help=_SIDE_HELP)
@click.option("--after", multiple=True, metavar="ID", help="A predecessor. May be repeated.")
@_detail_options
@edits("AddTask")
def add_task() -> None:
    """Add a task, last in the task order."""


@task.command("edit", epilog=example('task edit 79 --time 3.10 -m "new brake line"'))
@task_argument
@click.option("--time", metavar="T", help="Such as 1.5, 90s or 1.5min.")
@_text_options()
@click.option("--side", metavar="SIDE", help=_SIDE_HELP)
@_detail_options
@edits("EditTask", needs_option=True)
def edit_task() -> None:
    """Change a task's time, or anything else about it."""


@task.command("split", epilog=example("task split 79 1.50"))
@task_argument
@click.argument("time", metavar="T")
@click.option("--to", metavar="ID", help="The new task's id. By default, 79 gives 79.2.")
@edits("SplitTask")
def split_task() -> None:
    """Split a task in two. It keeps T, and a new task that follows it takes the rest."""


@task.command("remove", epilog=example("task remove 13"))
@task_argument
@edits("RemoveTask")
def remove_task() -> None:
    """Remove a task, keeping the order that it implied between its neighbours."""


@task.command("show", epilog=example("task show 79"))
@task_argument
@read_options
def show(session: Session, task: str, at: str | None, as_json: bool) -> None:
    """Show a task with its neighbours, parts, station and times."""
    line = session.state(at).balance
    line.product.task(task)
    if as_json:
        placed = line.assignments.get(task)
        where = {
            "station": placed and str(placed.station),
            "assignment": placed and assignment_document(placed, line.product),
        }
        say_json(task_document(line.product, task) | where)
    else:
        show_task(line, task)


@task.command("list", epilog=example("task list --at 1"))
@read_options
def list_tasks(session: Session, at: str | None, as_json: bool) -> None:
    """List the tasks, in the order in which they fill the stations."""
    state = session.state(at)
    _show(state, state.product.order, as_json)


@task.command("search", epilog=example("task search fender"))
@click.argument("text")
@read_options
def search(session: Session, text: str, at: str | None, as_json: bool) -> None:
    """Find tasks by id, name, description, part, need or attribute."""
    state = session.state(at)
    found = [each for each in state.product.order if state.product.tasks[each].mentions(text)]
    if found or as_json:
        _show(state, found, as_json)
    else:
        notice(f"No task mentions {text!r}.")


@task.command("earlier", epilog=example("task earlier 58"))
@tasks_argument
@edits("MoveEarlier")
def earlier() -> None:
    """Move tasks to the previous position, with their predecessors."""


@task.command("later", epilog=example("task later 11"))
@tasks_argument
@edits("MoveLater")
def later() -> None:
    """Move tasks to the next position, with their successors."""


@task.command("move", epilog=example("task move 13 2-R"))
@tasks_argument
@click.argument("station")
@click.option("--before", metavar="ID", help="The task to do them just before. No other moves.")
@edits("MoveTasks")
def move() -> None:
    """Move tasks to a station, shifting as few others as it takes."""


@task.command("sort", epilog=example("task sort --by weight"))
@click.option(
    "--by",
    type=click.Choice(["weight", "time", "successors"]),
    default="weight",
    help="Ranked positional weight (the default), longest task first, or most successors.",
)
@edits("SortList")
def sort() -> None:
    """Sort the tasks by a textbook rule, and balance from scratch."""


@click.group(epilog=example('part add 79 "Brake line"'))
def part() -> None:
    """Add and remove the parts that a task uses."""


@part.command("add", epilog=example('part add 79 "Hose clamp" --number HC-12 --quantity 4'))
@task_argument
@click.argument("name")
@click.option("--number", default="", help="The stock number.")
@click.option("--quantity", default="1", metavar="N", help="For one product. 1 unless given.")
@edits("AddPart")
def add_part() -> None:
    """Add a part to a task, or set its quantity."""


@part.command("remove", epilog=example("part remove 79 HC-12"))
@task_argument
@click.argument("part", metavar="NAME|NUMBER")
@edits("RemovePart")
def remove_part() -> None:
    """Remove a part from a task."""


@click.command(epilog=example("link 13 14"))
@click.argument("before", metavar="A")
@click.argument("after", metavar="B")
@edits("Link")
def link() -> None:
    """Make task A precede task B."""


@click.command(epilog=example("chain 3 6 9"))
@click.argument("tasks", metavar="[ID]...", nargs=-1)
@edits("ChainTasks")
def chain() -> None:
    """Link tasks one after another; by default all, in the order of their ids."""


@click.command(epilog=example("unlink 1 5"))
@click.argument("before", metavar="A")
@click.argument("after", metavar="B")
@edits("Unlink")
def unlink() -> None:
    """Remove the precedence from task A to task B."""


@click.command(epilog=example("stats"))
@read_options
def stats(session: Session, at: str | None, as_json: bool) -> None:
    """Show total work, sides, the spread of times and order strength."""
    from ...domain.model.statistics import product_statistics

    product = session.state(at).product
    figures = product_statistics(product)
    if as_json:
        say_json(statistics_document(figures, product))
    else:
        show_statistics(figures, product)


def _show(state: State, ids: Sequence[str], as_json: bool) -> None:
    if as_json:
        say_json([task_document(state.product, each) for each in ids])
    else:
        show_tasks(state.balance, ids)
