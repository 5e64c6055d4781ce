"""The columns of the Product view's table, and the text of each cell."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ....domain.model.product import Product
from ....domain.model.task import SIDE_NAMES, Task
from ....domain.projection.balance import Balance
from ....domain.text import natural
from ...importers.tables.references import write_list
from .details import Detail


class GridColumn(NamedTuple):
    key: str
    """Its name in an edit, and in an address that sorts by it."""
    title: str
    text: Callable[[Task], str]
    """As it would be typed."""
    is_number: bool = False
    is_typed: bool = True
    """If not, it follows from other facts."""
    detail: Detail | None = None

    @property
    def holds(self) -> str:
        return self.detail.of.holds if self.detail else self.key


def grid_columns(line: Balance, details: Sequence[Detail]) -> list[GridColumn]:
    """Those that are typed in come first, in the order that most task lists have."""
    product = line.product

    def station(task: Task) -> str:
        placed = line.assignments.get(task.id)
        return product.label(placed.station) if placed else ""

    def before(task: Task) -> str:
        return write_list(sorted(product.predecessors[task.id], key=natural), product.tasks)

    def after(task: Task) -> str:
        return write_list(sorted(product.successors[task.id], key=natural), product.tasks)

    return [
        GridColumn("id", "Task", lambda task: task.id),
        GridColumn("name", "Name", lambda task: task.name),
        GridColumn("time", _time_title(product), lambda task: product.format(task.time), True),
        *(GridColumn(e.field, e.title, e.text, e.is_number, detail=e) for e in details),
        GridColumn("predecessors", "Predecessors", before),
        GridColumn("side", "Side", lambda task: SIDE_NAMES[task.side]),
        GridColumn("station", "Station", station, is_typed=False),
        GridColumn("successors", "Successors", after, is_typed=False),
        GridColumn("parts", "Parts", lambda task: str(len(task.parts) or ""), True, False),
        GridColumn("list", "Order", lambda task: str(product.rank[task.id] + 1), True, False),
    ]


def grid_rows(product: Product, columns: Sequence[GridColumn]) -> list[list[str]]:
    """Of every task, since a row stays in view when an edit takes it out of the search."""
    return [[column.text(task) for column in columns] for task in product.tasks.values()]


def _time_title(product: Product) -> str:
    return f"Time ({product.unit})" if product.unit else "Time"
