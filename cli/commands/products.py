"""Making, listing, titling and archiving products."""

import click

from ...application.editing.proposal import Outcome
from ...domain.commands.line import SetLine
from ...domain.wording import count
from ...infrastructure.documents import instant
from ...infrastructure.documents.balance import product_document
from ..options import edits, example, json_option, or_none, writes
from ..session import Session, pass_session
from ..terminal import notice, say_json, say_table


@click.command(epilog=example("new cart --unit s --sides 2 --cycle 90"))
@click.argument("name")
@click.option("--cycle", metavar="T", help="The cycle time.")
@click.option("--sides", type=click.Choice([1, 2]), metavar="1|2", help="One unless given.")
@click.option("--unit", metavar="U", help="s, min, h or TMU.")
@writes
def new(
    session: Session,
    name: str,
    cycle: str | None,
    sides: int | None,
    unit: str | None,
    reason: str | None,
) -> Outcome:
    """Create a product with no tasks."""
    line = SetLine(cycle=cycle, sides=sides, unit=unit)
    return session.store(create=True).new(name, line, reason=reason)


@click.command(epilog=example("products"))
@click.option("--all", "with_archived", is_flag=True, help="List the archived ones too.")
@json_option
@pass_session
def products(session: Session, with_archived: bool, as_json: bool) -> None:
    """List the products in the store."""
    store = session.store()
    every = store.states()
    states = [state for state in every if with_archived or not state.product.archived]
    if len(states) < len(every):
        notice(f"--all also lists {count(len(every) - len(states), 'archived product')}.")
    parents = {state.name: store.product(state.name).forked_from for state in states}
    if as_json:
        say_json([product_document(state, parents[state.name]) for state in states])
        return
    rows = (
        (
            state.name + " (archived)" * state.product.archived,
            parents[state.name],
            state.product.title,
            len(state.product.tasks),
            state.product.cycle and state.product.spell(state.product.cycle),
            state.balance.stations,
            state.balance.workers if state.balance.copies else None,
            state.revision,
            f"{instant(state.change.time)} by {state.change.author}",
        )
        for state in states
    )
    figures = "Tasks", "Cycle", "Stations", "Workers", "Revision"
    say_table(("Product", "Fork of", "Title", *figures, "Last change"), rows, "   >>>>>")


@click.group(epilog=example("product archive"))
def product() -> None:
    """Give a product a title, require reasons, or archive it."""


@product.command("title", epilog=example('product title "Utility vehicle, line 2"'))
@click.argument("title", metavar="TITLE|none", callback=or_none)
@edits("SetTitle")
def set_title() -> None:
    """Give the product a title, which is shown beside its name."""


@product.command("reasons", epilog=example("product reasons required"))
@click.argument(
    "required",
    metavar="required|optional",
    type=click.Choice(["required", "optional"]),
    callback=lambda _, __, word: word == "required",
)
@edits("RequireReasons")
def require_reasons() -> None:
    """Say whether every edit needs a reason."""


def _select(ctx: click.Context, _: click.Parameter, name: str | None) -> None:
    ctx.obj.product = name or ctx.obj.product


_name_argument = click.argument("name", required=False, expose_value=False, callback=_select)


@product.command("archive", epilog=example("product archive vehicle"))
@_name_argument
@edits("Archive")
def archive() -> None:
    """Leave a product out of lists, and refuse edits to it. Nothing is deleted."""


@product.command("unarchive", epilog=example("product unarchive vehicle"))
@_name_argument
@edits("Unarchive")
def unarchive() -> None:
    """Bring an archived product back."""
