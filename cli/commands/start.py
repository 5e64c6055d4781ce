"""Making a first product."""

import click

from ...application.editing.proposal import Outcome
from ...application.store import Store
from ...domain.commands.line import SetLine
from ...domain.model.product import Product
from ...domain.solving.goal import Budget
from ...domain.wording import count
from ...infrastructure.documents import instant
from ...infrastructure.documents.balance import product_document
from ...infrastructure.store.location import is_url
from ...infrastructure.wiring import DEFAULT_STORE, open_store
from ..options import edits, example, json_option, or_none, writes
from ..session import Session, pass_session
from ..terminal import notice, say, say_json, say_table
from ..views.balance import show_balance

_EXAMPLES = "vehicle", "trike", "mowers", "shirt"
_NEXT_STEPS = (
    ("station {station}", "one worker's schedule"),
    ('task edit {task} --time {time} -m "retimed"', "change a time; few tasks move"),
    ("undo", "take it back"),
    ("log", "who changed what, when and why"),
    ("report line -o line.html", "charts to print"),
    ("serve", "do all of it in the browser"),
)


@click.command(epilog=example("demo", "demo mowers"))
# Left to itself, click 8.4 doubles the brackets.
@click.argument(
    "which", metavar=f"[{'|'.join(_EXAMPLES)}]", type=click.Choice(_EXAMPLES), default="vehicle"
)
@pass_session
def demo(session: Session, which: str) -> None:
    """Import an example, balance it and optimise it.

    The vehicle is the one in Bartholdi's paper. The others are invented: the trike has names and
    parts, the mowers are three models on one line, and the shirt is sewn at parallel positions.
    If the store already has a product of that name, the example is shown and not stored.
    """
    from tempfile import TemporaryDirectory

    store, name = session.store(create=True), session.product or which
    if name in store.products():
        with (
            TemporaryDirectory() as folder,
            open_store(f"{folder}/demo.db", create=True) as scratch,
        ):
            _show_example(scratch, which, name)
        notice(f"\nThe store already has a product named {name}, and is left as it was.")
        return
    product = _show_example(store, which, name)

    task = sorted(product.tasks.values(), key=lambda each: each.time)[-2]
    station = "3-L" if product.sides == 2 else "3"
    edit = {"task": task.id, "time": product.format(task.time * 1.1), "station": station}
    prefix = "linewright"
    if session.location != DEFAULT_STORE and not is_url(session.location):
        prefix += f' --store "{session.location}"'
    if len(store.products()) > 1:
        prefix += f' --product "{name}"'
    say("\nTry next:", bold=True)
    steps = ((f"  {prefix} {step.format(**edit)}", f"# {why}") for step, why in _NEXT_STEPS)
    say_table(("", ""), steps)


def _show_example(store: Store, which: str, name: str) -> Product:
    from ...infrastructure.importers.intake import EXAMPLES, import_example
    from ..searching import searching, spell_status

    name, imported = import_example(store, which, name)
    say(f"{EXAMPLES[which].about}\n")
    show_balance(f"{name}, revision 1", imported.after)
    with searching(Budget(), str) as budget:
        outcome, optimum = store.product(name).optimize(budget=budget)
    say("\nAfter `optimize`:\n")
    show_balance(f"{name}, revision {outcome.revision}", outcome.after, spell_status(optimum))
    return outcome.after.product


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
    every = session.store().states()
    states = [state for state in every if with_archived or not state.product.archived]
    if len(states) < len(every):
        notice(f"--all also lists {count(len(every) - len(states), 'archived product')}.")
    if as_json:
        say_json([*map(product_document, states)])
        return
    rows = (
        (
            state.name + " (archived)" * state.product.archived,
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
    header = "Product", "Title", "Tasks", "Cycle", "Stations", "Workers", "Revision", "Last change"
    say_table(header, rows, "  >>>>>")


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
