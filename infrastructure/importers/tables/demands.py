"""The models' demands: in a row, in the headers, in a column, or in a table of their own."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TypeAlias

from ....domain.commands.models import AddModel
from ....domain.errors import RefusedError
from ....domain.events import evolve as fold
from ....domain.model.amounts import parse_amount
from ....domain.model.product import Product
from ....domain.model.soundness import contradictions
from ....domain.wording import listing
from ..findings import Findings, Place, quote
from ..meanings import mentions
from ..numbers import Notation
from ..sheets.cells import Cell, checked_text
from .models import SHARE, demand_rows, model_key, model_name, named_models, says_demand
from .table import TIMES, Column, Table

DemandCells: TypeAlias = Mapping[str, tuple[Cell, Place]]
"""By model, the cell that states its demand."""

EQUAL_DEMANDS = "No demands are given, so the models' are taken as equal."


def stated_demands(table: Table, columns: Sequence[Column], others: Sequence[Table]) -> DemandCells:
    """`columns` are the models' own, if they have any."""
    own = _under(table, columns) if columns else demands_in(table)
    return own or next(filter(None, map(demands_in, others)), {})


def demand_column(table: Table) -> Column | None:
    return next((column for column in table.columns[1:] if says_demand(column.title)), None)


def demands_in(table: Table) -> DemandCells:
    """If that is what the table lists: in two columns, or in a row under the models' names."""
    if table.of_kind("parts", "stock-number") and not table.of_kind(*TIMES):
        return {}
    counts = demand_column(table)
    if counts and counts.kind == "quantity" and table.of_kind("parts", "stock-number"):
        return {}
    names = [
        column
        for at, column in enumerate(table.columns)
        if mentions(column.title, "model") and not (at and says_demand(column.title))
    ]
    if counts and names:
        return _beside(table, names[0], counts)
    columns = [c for c in table.columns[1:] if c.title and not mentions(c.title, "total")]
    return _under(table, columns) if columns and len(table.rows) <= 5 else {}


def _beside(table: Table, names: Column, counts: Column) -> DemandCells:
    """A task table may repeat each model's demand in all of its rows, but must not vary it."""
    rows = [(row.text(names.at), row) for row in table.rows]
    rows = [(name, row) for name, row in rows if name and not mentions(name, "total")]
    if has_tasks := bool(table.of_kind(*TIMES)):
        rows = [(name, row) for name, row in rows if len(named_models(name)) == 1]
    filled = [(name, row) for name, row in rows if row.cell(counts.at) != ""]
    found = {name: (row.cell(counts.at), table.place(row, counts)) for name, row in filled}
    if any(row.cell(counts.at) != found[name][0] for name, row in filled):
        return {}
    # A few counts beside tasks are something else. In a table of demands, a blank is a fault.
    return {} if has_tasks and len(found) < len(dict(rows)) else found


def _under(table: Table, columns: Sequence[Column]) -> DemandCells:
    for row in demand_rows(table, columns)[:1]:
        return {model_name(c): (row.cell(c.at), table.place(row, c)) for c in columns}
    return {model_name(c): (share[1], Place()) for c in columns if (share := SHARE.search(c.own))}


def model_demands(
    names: Sequence[str], stated: DemandCells, stored: Product, mark: str | None, findings: Findings
) -> Mapping[str, Decimal]:
    by_key, keys = {model_key(name): stated[name] for name in stated}, {*map(model_key, names)}
    if keys.isdisjoint(by_key):
        if any(stored.models.get(name) for name in names):
            return _stored_demands(names, stored.models, findings)
        findings.note(EQUAL_DEMANDS)
        by_key = dict.fromkeys(keys, ("1", Place()))
    else:
        for name, (_, place) in stated.items():
            if model_key(name) not in keys:
                findings.fault(place, f"There is a demand for model {quote(name)}, but no time.")
    notation, product = Notation.of((cell for cell, _ in by_key.values()), mark), Product()
    for name in names:
        cell, place = by_key.get(model_key(name), ("", Place()))
        with findings.at(place):
            if not (text := checked_text(cell).removesuffix("%").strip()):
                raise RefusedError(f"Model {quote(name)} has no demand. Write 0 if it has none.")
            is_plain = isinstance(cell, float) or not text[0].isdigit()
            command = AddModel(name, text if is_plain else notation.number(text))
            product = fold(product, command.decide(product).events)
    for fault in contradictions(product):
        findings.ask(fault)
    return product.models


def _stored_demands(
    names: Sequence[str], stored: Mapping[str, Decimal], findings: Findings
) -> Mapping[str, Decimal]:
    """A model that comes or goes does not cost the others their demands."""
    known = {name: demand for name, demand in stored.items() if name in names}
    mean = parse_amount(f"{sum(known.values()) / len(known):.4f}", "demand")
    if new := [name for name in names if name not in known]:
        findings.note(
            f"Warning: no demand is given for {listing(new)}, so it is taken as the mean of the "
            "product's other models."
        )
    return known | dict.fromkeys(new, mean)


def spell_models(models: Mapping[str, Decimal]) -> Iterator[str]:
    if whole := sum(models.values()):
        shares = (f"{name} ({demand / whole:.0%})" for name, demand in models.items())
        yield f"Models: {listing(shares)}."
