"""Putting tasks at stations of a manual line, where nothing else moves."""

from collections.abc import Mapping

from attrs import evolve

from ..model.precedence import reachable
from ..model.product import Product
from ..model.station import Station


def put_at(product: Product, stations: Mapping[str, Station], before: str | None = None) -> Product:
    """Each goes just `before` a task, or else as late in its station as its successors allow."""
    homes, order = dict(product.homes), [task for task in product.order if task not in stations]
    for task in sorted(stations, key=product.rank.__getitem__):
        at, old, own = stations[task], homes.get(task), product.tasks[task].side
        if product.sides == 2 and own == "E" and not at.side:
            at = Station(at.position, (old and old.side) or "L")
        homes[task] = at
        later = {before} if before else reachable(product.successors, [task])
        here = [i for i, each in enumerate(order) if homes.get(each, at).position == at.position]
        end = here[-1] + 1 if here else len(order)
        order.insert(next((index for index in here if order[index] in later), end), task)
    return evolve(product, homes=homes, order=tuple(order))
