"""The log's filters, which the audit report takes too."""

import click

from ..application.history.log import KINDS, LogFilter
from .options import combine, gathered

filter_options = combine(
    click.option("--task", metavar="ID", help="Only changes that concern this task."),
    click.option("--author", metavar="NAME", help="Only this author's changes."),
    click.option(
        "--since", metavar="DATE", help="From this date or time on (UTC, unless it says)."
    ),
    click.option(
        "--until", metavar="DATE", help="Up to and including this one (UTC, unless it says)."
    ),
    click.option(
        "--kind",
        metavar="KIND",
        help=f"One of {', '.join(KINDS)}, or an event's name. `list` is the task order.",
    ),
    gathered("wanted", LogFilter, *LogFilter._fields),
)
