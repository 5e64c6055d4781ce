"""Tasks, and the figures of a product."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ...domain.constraints.registry import LISTED_TYPES
from ...domain.model.fields import DETAIL_FIELDS, notes, used_details
from ...domain.model.product import Product
from ...domain.model.task import SIDE_NAMES
from ...domain.model.times import spell_time
from ...domain.projection.balance import Balance
from ...domain.wording import listing
from ..terminal import one_line, say, say_table

if TYPE_CHECKING:
    from ...domain.model.statistics import Statistics


def show_tasks(line: Balance, ids: Iterable[str]) -> None:
    product, placed = line.product, line.assignments
    details = used_details(product)
    rows = (
        (
            task.id,
            task.name,
            product.format(task.time),
            task.side,
            product.label(placed[task.id].station) if placed else "",
            ", ".join(product.predecessors[task.id]),
            *(field.spell(task, product.unit) for field in details),
        )
        for task in map(product.tasks.__getitem__, ids)
    )
    time = f"Time ({product.unit})" if product.unit else "Time"
    header = "Task", "Name", time, "Side", "Station", "After", *(field.title for field in details)
    say_table(header, rows, "  >")


def show_task(line: Balance, task_id: str) -> None:
    product = line.product
    task, at = product.task(task_id), line.assignments.get(task_id)
    held = (each for kind in LISTED_TYPES for each in kind.of(product) if task_id in each.task_ids)
    say(one_line(f"Task {task.id}: {task.name}".removesuffix(": ")), bold=True)
    when = ""
    if at and not product.varies:
        when = f", from {product.format(at.start)} to {product.format(at.finish)}"
    facts = [
        ("Time", product.spell(task.time)),
        ("Side", f"{task.side} ({SIDE_NAMES[task.side]})"),
        *((field.title, field.spell(task, product.unit)) for field in DETAIL_FIELDS),
        ("Mean load", product.load(task) != task.time and product.spell(product.load(task))),
        ("Station", at and f"{product.label(at.station)}{when}"),
        ("Predecessors", ", ".join(product.predecessors[task_id]) or "none"),
        ("Successors", ", ".join(product.successors[task_id]) or "none"),
        *((each.title, each.describe(product)) for each in held),
        *(("Part", str(part)) for part in task.parts),
    ]
    say_table(("", ""), (fact for fact in facts if fact[1]))
    for note in notes(task):
        say(f"\n{note}")


def show_statistics(figures: "Statistics", product: Product) -> None:
    def spell(ticks: float) -> str:
        return spell_time(ticks, product.unit, product.places + 1)

    sides = (f"{number} {SIDE_NAMES[side]}" for side, number in figures.sides.items())
    work = product.spell(figures.total_time)
    if product.work != figures.total_time:
        work += f" ({product.spell(product.work)} with B tasks counted for both workers)"
    redundant = listing((f"{before} → {after}" for before, after in figures.redundant), 50)
    say_table(
        ("", ""),
        [
            ("Tasks", f"{figures.tasks:,}"),
            ("Sides", ", ".join(sides)),
            *([("Times", "means over the models and options")] if product.varies else []),
            ("Total work", work),
            ("Shortest", product.spell(figures.shortest)),
            ("Median", spell(figures.median)),
            ("Mean", spell(figures.mean)),
            ("Longest", product.spell(figures.longest)),
            ("Standard deviation", spell(figures.deviation)),
            ("Precedences", f"{figures.precedences:,}"),
            ("Order strength", f"{figures.order_strength:.3f}"),
            ("Redundant precedences", redundant or "none"),
        ],
    )
