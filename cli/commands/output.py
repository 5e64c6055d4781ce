"""Files for other programs, and reports for people."""

import sys
from pathlib import Path

import click

from ...application.history.log import LogFilter
from ...domain.errors import RefusedError
from ...infrastructure.exporters.exporting import FORMATS, export, format_of
from ...infrastructure.exporters.output import write_file
from ..filters import filter_options
from ..options import at_option, example
from ..session import Session, pass_session
from ..terminal import is_terminal, notice, say, say_bytes

REPORTS = (
    *("line", "yamazumi", "station", "product", "task", "parts", "compare", "audit"),
    *("sequence", "simulation", "mixes", "peaks", "sweep"),
)
"""Named here, so that the help need not load the templates."""

output_option = click.option(
    "-o", "--output", type=click.Path(path_type=Path), metavar="PATH", help="The file to write."
)


@click.command("export", epilog=example("export -o vehicle.xlsx", "export --format csv"))
@click.option(
    "--format", "kind", type=click.Choice(FORMATS), help="By default, what -o ends in, or json."
)
@output_option
@at_option
@pass_session
def export_(session: Session, kind: str | None, output: Path | None, at: str | None) -> None:
    """Write the product for another program.

    json and xlsx import again as the same product and line. csv and alb say what they leave out.
    sqlite holds the history, as the tables that `query` reads.

    Without -o, it goes to standard output.
    """
    kind = kind or format_of(output)
    if output is None and kind in ("xlsx", "sqlite") and is_terminal(sys.stdout):
        raise RefusedError(f"An {kind} file cannot be shown in a terminal. Add -o PATH.")
    session.explain_dates(at)
    data, notes = export(session.store(), session.product, at, kind)
    _deliver(data, output)
    for note in notes:
        notice(note)


@click.command(
    epilog=example(
        "report line -o line.html",
        "report station 3-L -o 3-L.html",
        "report compare 1 latest -o compare.html",
    )
)
@click.argument("which", type=click.Choice(REPORTS))
@click.argument("subjects", metavar="[SUBJECT]...", nargs=-1)
@click.option("--model", metavar="NAME", help="Draw the line for one model, and not the mean.")
@click.option(
    "--colour-by",
    metavar="value|needs|ATTRIBUTE",
    help="Colour the line's tasks, with shares by station.",
)
@filter_options
@output_option
@at_option
@pass_session
def report(
    session: Session,
    which: str,
    subjects: tuple[str, ...],
    model: str | None,
    colour_by: str | None,
    wanted: LogFilter,
    output: Path | None,
    at: str | None,
) -> None:
    """Write a report to print: one HTML file that works offline.

    \b
    yamazumi              the loads of the whole line, on one page
    station [STATION]...  one page for each worker; all of them unless named
    task [ID]...          a card for each task; all of them unless named
    compare REF [REF]     before and after, with each worker's moves
    audit [REF [REF]]     the changes between two points, or those that pass the filters, and
                          the result of `verify`
    sequence [units=N]    the launch order, beside the level order
    simulation [units=N] [seed=N] [spread=P%]
    mixes MODEL=N,...     the line under each of these mixes
    peaks [PEAK]... [seconds=S]
    sweep FROM TO [seconds=S]

    Without -o, it goes to standard output; or, at a terminal, to PRODUCT-KIND.html.
    """
    from ...infrastructure.reports import render_report

    if output and output.suffix.lower() == ".pdf":
        raise RefusedError("A report is HTML. Name it .html, and print it to PDF from a browser.")
    references = subjects if which in ("compare", "audit") else ()
    session.explain_dates(*references)
    named = next((each for each in references if "@" in each), None)
    workspace = session.workspace(at or (None if session.product else named))
    page = render_report(
        session.store(),
        workspace.name,
        which,
        subjects,
        at,
        model=model,
        colour_by=colour_by,
        wanted=wanted,
    )
    if output is None and is_terminal(sys.stdout):
        stem = "".join(c if c.isalnum() else "-" for c in workspace.name)
        output = Path(f"{stem}-{which}.html")
    _deliver(page.encode(), output)


def _deliver(data: bytes, output: Path | None) -> None:
    if output is None or str(output) in ("-", "/dev/stdout", "/dev/fd/1"):
        say_bytes(data)
    else:
        write_file(output, data)
        say(f"Wrote {output}")
