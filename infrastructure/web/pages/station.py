"""What the panel says of a station, beyond its schedule. For a plain line, nothing."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ....domain.constraints.cap import CapConstraint
from ....domain.model.amounts import spell_amount
from ....domain.model.station import Station
from ....domain.wording import count
from ...charts.lens import Lens


class ModelRow(NamedTuple):
    name: str
    load: int
    finish: int
    is_late: bool


def station_facts(lens: Lens, station: Station) -> Iterator[tuple[str, str]]:
    line, product = lens.balance, lens.product
    if station not in line.schedules:
        return
    if (copies := line.copies_at(station)) > 1:
        window = product.spell(lens.window(station))
        yield "Copies", f"{count(copies, 'worker')} with {window} each"
    if not product.has_details:
        return
    tasks = [product.tasks[each.task] for each in line.schedules[station]]
    if kinds := sorted({need for task in tasks for need in task.needs}):
        yield "Equipment", ", ".join(kinds)
    for cap in CapConstraint.of(product):
        amounts = cap.amounts(product)
        total = sum((amounts[task.id] for task in tasks if task.id in amounts), Decimal())
        yield cap.capped, f"{spell_amount(total)} of at most {spell_amount(cap.most)}"
    if shares := lens.shares(station):
        yield "Shares", ", ".join(f"{each.name} {share:.0%}" for each, share in shares.items())


def model_rows(lens: Lens, station: Station) -> list[ModelRow]:
    line, mix = lens.balance, lens.product.mix
    if not (lens.product.varies and station in line.schedules):
        return []
    work, deadline = line.workloads[station], mix.deadline(lens.window(station))
    rows = zip(mix.names, work.model_loads, work.finishes, strict=True)
    return [ModelRow(name, load, finish, finish > deadline) for name, load, finish in rows]
