"""The rules of the floor: caps and equipment."""

import click

from ...infrastructure.documents.balance import equipment_documents
from ..options import edits, example, or_none, read_options
from ..session import Session
from ..terminal import notice, say_json, say_table


@click.command(epilog=example("cap strain 24", "cap strain none"))
@click.argument("attribute")
@click.argument("most", metavar="N|none", callback=or_none)
@edits("SetCap")
def cap() -> None:
    """Cap the sum of a numeric attribute at every station."""


@click.group(epilog=example("equipment list"))
def equipment() -> None:
    """Say where equipment or a skill is, and how much there is."""


@equipment.command(
    "set", epilog=example("equipment set press --at 3-L --at 4-L", "equipment set hoist --most 2")
)
@click.argument("name")
@click.option(
    "--at", "stations", multiple=True, metavar="STATION", help="Where it is. May be repeated."
)
@click.option("--most", type=int, metavar="N", help="How many workers can have it.")
@edits("SetEquipment")
def set_equipment() -> None:
    """Set the rule on a kind that tasks need, in place of any earlier one."""


@equipment.command("remove", epilog=example("equipment remove press"))
@click.argument("name")
@edits("RemoveEquipment")
def remove_equipment() -> None:
    """Remove the rule on a kind. Tasks still say that they need it."""


@equipment.command("list", epilog=example("equipment list"))
@read_options
def list_equipment(session: Session, at: str | None, as_json: bool) -> None:
    """List each kind, with its rule and the stations that need it."""
    line = session.state(at).balance
    product, kinds = line.product, equipment_documents(line)
    if as_json:
        say_json(kinds)
    elif kinds:
        rows = (
            (
                name := kind["name"],
                len(kind["tasks"]),
                kind["workers"],
                product.equipment[name].spell(product.label) if name in product.equipment else "",
                ", ".join(map(product.label, line.stations_needing(name))),
            )
            for kind in kinds
        )
        say_table(("Kind", "Tasks", "Workers", "Rule", "Needed at"), rows, " >>")
    else:
        notice("No task needs equipment. `task edit ID --needs KIND` says that one does.")
