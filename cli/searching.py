"""Running a search from a terminal: its options, its progress, Ctrl-C, and its result."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from threading import Event, current_thread, main_thread
from typing import Any

import click

from ..application.optimizing.optimum import Optimum
from ..application.optimizing.wording import spell_scope
from ..domain.errors import RefusedError
from ..domain.model.times import parse_time, to_number
from ..domain.solving.goal import Budget, Progress
from ..domain.wording import count
from .options import combine, gathered
from .terminal import is_terminal, notice


class _Seconds(click.FloatRange):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        with suppress(RefusedError):
            value = to_number(parse_time(value, "s"), "s")
        return super().convert(value, param, ctx)


budget_options = combine(
    click.option(
        "--time-limit",
        type=_Seconds(0, min_open=True),
        default=Budget().time_limit,
        show_default=True,
        metavar="S",
        help="The most seconds to search. Ctrl-C stops sooner, and keeps the best so far.",
    ),
    click.option("--seed", type=int, default=0, metavar="N", help="Another seed, another search."),
    gathered("asked", Budget, "time_limit", "seed"),
)
goal_options = combine(
    click.option(
        "--minimize",
        type=click.Choice(["stations", "positions", "cycle", "moves"]),
        help="stations (then positions) is the default. cycle needs --stations or --positions. "
        "moves is the fewest tasks that change station.",
    ),
    click.option(
        "--stations",
        type=click.IntRange(1),
        metavar="N",
        help="The most stations. Each copy of a parallel one counts.",
    ),
    click.option("--positions", type=click.IntRange(1), metavar="N", help="The most positions."),
)


@contextmanager
def searching(asked: Budget, spell: Callable[[int], str] | None = None) -> Iterator[Budget]:
    """`spell` writes a value of the objective, if progress is to show it."""
    interrupted = Event()
    budget = asked._replace(stopped=interrupted.is_set)
    with ExitStack() as stack:
        if current_thread() is main_thread():
            previous = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
            stack.callback(signal.signal, signal.SIGINT, previous)
        if is_terminal(sys.stderr):
            budget = budget._replace(report=stack.enter_context(_progress(spell)))
        yield budget
    if interrupted.is_set():
        notice("Stopped early, with the best found so far.")


def spell_status(optimum: Optimum) -> str | None:
    if optimum.balance.problems:
        return None
    product, objective = optimum.balance.product, optimum.goal.minimize
    bound = str(optimum.lower_bound)
    if objective in ("cycle", "load"):
        bound = product.spell(optimum.lower_bound, optimum.value)
    value = product.spell(optimum.value, optimum.lower_bound)
    subject = {
        "stations": "",
        "positions": "Positions: ",
        "cycle": f"Cycle time {value}. ",
        "moves": f"{count(optimum.value, 'move')}. ",
        "load": f"Heaviest load {value}. ",
    }[objective]
    return f"{subject}Lower bound {bound}{spell_scope(optimum.goal, product)}. {optimum.verdict}"


@contextmanager
def _progress(spell: Callable[[int], str] | None) -> Iterator[Callable[[Progress], None]]:
    from rich.console import Console
    from rich.progress import Progress as Display
    from rich.progress import SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TextColumn("{task.description}"), TimeElapsedColumn()
    with Display(*columns, console=Console(stderr=True), transient=True) as display:
        row = display.add_task("Searching. Ctrl-C stops.", total=None)

        def report(progress: Progress) -> None:
            if spell and progress.best is not None:
                found = f"Best {spell(progress.best)}, lower bound {spell(progress.lower_bound)}"
                display.update(row, description=f"{found}. Ctrl-C keeps the best.")

        yield report
