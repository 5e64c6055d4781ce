"""A first product, from an example."""

import click

from ...application.store import Store
from ...domain.model.product import Product
from ...domain.solving.goal import Budget
from ...infrastructure.store.location import is_url
from ...infrastructure.wiring import DEFAULT_STORE, open_store
from ..options import example
from ..session import Session, pass_session
from ..terminal import notice, say, say_table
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
