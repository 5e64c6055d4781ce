"""The trade-off between workers and moves, in words and a table."""

from collections.abc import Sequence

from ...application.optimizing.alternatives import Alternative
from ...domain.wording import count
from .findings import Finding, TextTable


def alternatives_finding(found: Sequence[Alternative]) -> Finding:
    fewest, before, product = found[0], found[0].before, found[0].balance.product
    rows = [
        (
            *map(str, (each.workers, each.balance.positions, each.tasks_moved, each.lower_bound)),
            "proven" if each.optimal else "best found",
        )
        for each in found
    ]
    header = "Workers", "Positions", "Moves", "Lower bound", "Status"
    today = f"{count(before.workers, 'worker')} at {product.spell(before.product.cycle or 0)}"
    return Finding(
        "Alternatives",
        f"at {product.spell(product.cycle or 0)}",
        f"The fewest found are {count(fewest.workers, 'worker')}, "
        f"for {count(fewest.tasks_moved, 'move')}.",
        [TextTable("Alternatives", header, rows, ">>>> ")],
        [f"Moves are counted from the line of {today}. Nothing is stored."],
    )
