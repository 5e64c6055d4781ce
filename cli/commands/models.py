"""The models that a line builds, and their mix."""

import click

from ...infrastructure.documents.product import mix_documents
from ..options import edits, example, pairs, read_options
from ..session import Session
from ..terminal import notice, say_json, say_table

_DEMAND_HELP = "Units in any period, or a percentage without its sign. Only the proportions matter."


@click.group(epilog=example("model list"))
def model() -> None:
    """Build several models on the line, and change their mix."""


@model.command("add", epilog=example("model add Sport --demand 40"))
@click.argument("name")
@click.option("--demand", required=True, metavar="N", help=_DEMAND_HELP)
@edits("AddModel")
def add_model() -> None:
    """Add a model. `task edit ID --model NAME=TIME` gives it times of its own."""


@model.command("edit", epilog=example("model edit Sport --demand 50"))
@click.argument("name")
@click.option("--demand", metavar="N", help=_DEMAND_HELP)
@click.option("--rename", metavar="NAME", help="Its new name.")
@edits("EditModel", needs_option=True)
def edit_model() -> None:
    """Change a model's demand or name."""


@model.command("mix", epilog=example("model mix Base=50 Sport=50"))
@click.argument("demands", metavar="NAME=N...", nargs=-1, required=True, callback=pairs)
@edits("SetMix")
def set_mix() -> None:
    """Change several demands at once, with one repair."""


@model.command("remove", epilog=example("model remove Sport"))
@click.argument("name")
@edits("RemoveModel")
def remove_model() -> None:
    """Remove a model, and the times that tasks have for it."""


@model.command("list", epilog=example("model list"))
@read_options
def list_models(session: Session, at: str | None, as_json: bool) -> None:
    """List the models, with their shares and their work."""
    product = session.state(at).product
    models = mix_documents(product)
    if as_json:
        say_json(models)
    elif models:
        rows = (
            (
                each["name"],
                each["demand"],
                f"{each['share']:.1%}",
                each["tasks"],
                product.format(product.work_in(each["name"])),
            )
            for each in models
        )
        work = f"Work ({product.unit})" if product.unit else "Work"
        say_table(("Model", "Demand", "Share", "Tasks", work), rows, " >>>>")
    else:
        notice("The product has no models. `model add NAME --demand N` adds one.")
