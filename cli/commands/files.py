"""Importing a file, and the options that say how to read one."""

from pathlib import Path

import click
from attrs import evolve, fields_dict

from ...domain.errors import RefusedError
from ...domain.projection.balance import balance
from ...infrastructure.documents.imports import import_document
from ...infrastructure.importers import ROLES, ImportOptions
from ...infrastructure.importers.choices import column_choices
from ...infrastructure.importers.intake import PendingImport, prepare_import
from ...infrastructure.importers.sheets.cells import row_numbers
from ..options import combine, example, gathered, write_options
from ..session import Session
from ..terminal import notice, one_line, say, say_json
from ..views.outcome import show_outcome
from ..views.tasks import show_tasks

# Enough to check the columns by, without pushing the notes off the screen.
_PREVIEW_ROWS = 10


def _columns(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise click.BadParameter('write it as ROLE=HEADER, such as "time=Standard time (s)"')
    columns, repeats = column_choices(pairs)
    for repeat in repeats:
        notice(one_line(f"Warning: only the last --column for a role counts. {repeat}"))
    return columns


def _row_numbers(_: click.Context, __: click.Parameter, lists: tuple[str, ...]) -> tuple[int, ...]:
    try:
        return row_numbers(",".join(lists))
    except RefusedError as error:
        raise click.BadParameter(error.message) from None


file_options = combine(
    click.argument("file", type=click.Path(path_type=Path, readable=False)),
    click.option("--cycle", metavar="T", help="The cycle time."),
    click.option(
        "--sides", type=click.Choice([1, 2]), metavar="1|2", help="Two if the file gives sides."
    ),
    click.option("--unit", metavar="U", help="The unit of the file's times: s, min, h or TMU."),
    click.option(
        "--precedences",
        type=click.Path(path_type=Path, readable=False),
        metavar="FILE",
        help="A separate file of precedences.",
    ),
    click.option("--sheet", metavar="S", help="The sheet that holds the tasks."),
    click.option(
        "--column",
        "columns",
        multiple=True,
        callback=_columns,
        metavar="ROLE=HEADER",
        help=f"Which column holds what: a header, a letter, or none. Roles: {', '.join(ROLES)}.",
    ),
    click.option("--rows", metavar="FIRST:LAST", help="The rows that hold the tasks."),
    click.option(
        "--skip-rows",
        multiple=True,
        callback=_row_numbers,
        metavar="N,N",
        help="Rows to leave out.",
    ),
    click.option(
        "--transpose/--no-transpose", default=None, help="Whether each task has a column."
    ),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1252."),
    click.option("--decimal", metavar="point|comma", help="The decimal mark, if it is in doubt."),
    gathered("options", ImportOptions, *fields_dict(ImportOptions)),
)


@click.command(
    "import",
    epilog=example("import tasks.csv --cycle 90s", "import tasks.csv --update --dry-run"),
)
@click.option("--manual", is_flag=True, help="Keep today's stations exactly, as a manual line.")
@file_options
@click.option("--update", is_flag=True, help="Apply only the differences to an existing product.")
@write_options
def import_(
    session: Session,
    file: Path,
    options: ImportOptions,
    update: bool,
    reason: str | None,
    as_json: bool,
) -> None:
    """Import a spreadsheet, a CSV, a benchmark file or an export.

    The product is named after the file, unless --product names it. --dry-run also shows how the
    file is read.
    """
    store = session.store(create=not update)
    pending = prepare_import(store, file, options, product=session.product, update=update)
    told = (*pending.reading.notes, *pending.decision.notices)
    for note in told:
        (say if session.dry_run and not as_json else notice)(one_line(note))
    outcome = pending.commit(reason=reason)
    outcome = outcome.telling(*(each for each in outcome.messages if each not in told))
    if as_json:
        say_json(import_document(pending, outcome))
    else:
        if outcome.dry_run:
            _show_reading(pending)
        show_outcome(outcome, details=update and not outcome.dry_run)
    if len(store.products()) > 1 and not session.product:
        name = f'"{pending.name}"' if " " in pending.name else pending.name
        notice(f"The store has several products. This one is --product {name}.")


@click.command(epilog=example("template -o tasks.xlsx"))
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The workbook to write. It must not exist yet.",
)
def template(output: Path) -> None:
    """Write a blank workbook to fill in and import.

    It has an example row, and notes on each column.
    """
    from ...infrastructure.exporters.template import write_template

    write_template(output)
    notice(f"Wrote {output}. Fill it in, and then `import` it.")


def _show_reading(pending: PendingImport) -> None:
    product, decision = pending.reading.product, pending.decision
    say(
        f"\n{pending.name}: {decision.summary if decision.events else 'nothing to change'}",
        bold=True,
    )
    if pending.is_update:
        for words in pending.differences:
            say(f"  {one_line(words)}")
    else:
        show_tasks(balance(evolve(product, cycle=None)), product.order[:_PREVIEW_ROWS])
        if len(product.order) > _PREVIEW_ROWS:
            say(f"and {len(product.order) - _PREVIEW_ROWS} more")
    say()
