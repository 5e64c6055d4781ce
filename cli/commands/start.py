"""Making a first product."""

import click

from ...application.editing.proposal import Outcome
from ...application.store import Store
from ...domain.commands.line import SetLine
from ...domain.model.product import Product
from ...domain.solving.goal import Budget
from ...infrastructure.documents import figures_document, instant, state_document
from ...infrastructure.store.location import is_url
from ...infrastructure.wiring import DEFAULT_STORE, open_store
from ..options import example, json_option, writes
from ..session import Session, pass_session
from ..terminal import notice, say, say_json, say_table
from ..views.balance import show_balance

_NEXT_STEPS = (
    ("station 3-L", "one worker's schedule"),
    ('task edit {task} --time {time} -m "retimed"', "change a time; few tasks move"),
    ("undo", "take it back"),
    ("log", "who changed what, when and why"),
    ("report line -o line.html", "charts to print"),
    ("serve", "do all of it in the browser"),
)


@click.command(epilog=example("demo", "demo trike"))
# Left to itself, click 8.4 doubles the brackets.
@click.argument(
    "which", metavar="[vehicle|trike]", type=click.Choice(["vehicle", "trike"]), default="vehicle"
)
@pass_session
def demo(session: Session, which: str) -> None:
    """Import an example, balance it and optimise it.

    The vehicle is the one in Bartholdi's paper. The trike is invented, and has names and parts.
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
    edit = {"task": task.id, "time": product.format(task.time * 1.1)}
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
@json_option
@pass_session
def products(session: Session, as_json: bool) -> None:
    """List the products in the store."""
    store = session.store()
    states = [store.product(name).state() for name in store.products()]
    if as_json:
        say_json(
            [
                {"name": state.name, "tasks": len(state.product.tasks)}
                | state_document(state)
                | figures_document(state.balance)
                for state in states
            ]
        )
        return
    rows = (
        (
            state.name,
            len(state.product.tasks),
            state.product.cycle and state.product.spell(state.product.cycle),
            state.balance.stations,
            state.revision,
            f"{instant(state.change.time)} by {state.change.author}",
        )
        for state in states
    )
    say_table(("Product", "Tasks", "Cycle", "Stations", "Revision", "Last change"), rows, " >>>>")
