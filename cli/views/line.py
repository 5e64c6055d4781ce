"""The line's settings, names and constraints."""

from ...domain.constraints.registry import LISTED_TYPES
from ...domain.model.product import Product
from ...domain.model.settings import used_settings
from ..terminal import say_table


def show_line_settings(product: Product) -> None:
    plan = "kept" if product.homes else "none: every edit balances the line from scratch"
    settings = [each for each in used_settings(product) if each.attribute != "manual"]
    rows = [
        ("Cycle time", product.spell(product.cycle) if product.cycle else "none"),
        ("Sides", product.sides),
        ("Floor length", product.floor or "no limit"),
        ("Plan", "manual: only you move tasks" if product.manual else plan),
        *(
            (each.title, each.spell(getattr(product, each.attribute), product.unit))
            for each in settings
        ),
        (
            "Takt time",
            product.takt not in (None, product.cycle) and product.spell(product.takt or 0),
        ),
        ("Models", ", ".join(f"{n} {s:.0%}" for n, s in product.mix.shares.items() if n)),
        ("Most kinds of equipment", product.most_equipment),
        *((f"Name of {at}", name) for at, name in sorted(product.station_names.items())),
        *(each.row(product) for kind in LISTED_TYPES for each in kind.of(product)),
    ]
    say_table(("", ""), (row for row in rows if row[1]))
