"""Studies as JSON documents. Scripts rely on these keys: add to them, and never change one."""

from collections import Counter
from collections.abc import Sequence

from ...application.optimizing.advice import Advice
from ...application.optimizing.alternatives import Alternative
from ...application.optimizing.optimum import Optimum
from ...application.optimizing.sweep import AnyBand
from ...domain.launching.sequencing import LaunchOrder, Sequencing
from ...domain.launching.simulation import Simulation
from ...domain.model.product import Product
from ...domain.projection.balance import Balance
from ..documents import Document, number
from ..documents.balance import assignment_document, balance_document, optimum_document
from .what_ifs import workers_saved


def sequencing_document(found: Sequencing) -> Document:
    product, counts = found.balance.product, Counter(found.best.models)
    return _terms(found.balance) | {
        "units": len(found.best.models),
        "models": [
            {"name": name, "units": counts[name]} for name in product.mix.names if product.models
        ],
        **_order(found.best, found.balance),
        "optimal": found.optimal,
        "level": _order(found.level, found.balance),
    }


def simulation_document(found: Simulation) -> Document:
    product = found.balance.product
    return _terms(found.balance) | {
        "units": found.units,
        "seed": found.seed,
        "spread": None if found.spread is None else float(found.spread),
        "shift_units": found.shift.units,
        "overrun": found.overrun,
        "overload": number(found.overload, product),
        "stations": [
            {"station": str(station), "overrun": overrun, "overload": number(overload, product)}
            for station, overrun, overload in found.stations
        ],
    }


def peak_documents(product: Product, found: Sequence[Optimum]) -> list[Document]:
    own = next(each for each in found if each.balance.product.peak == product.peak)
    return [
        {"peak": float(each.balance.product.peak), "saved": workers_saved(own, each)}
        | optimum_document(each)
        | ({"workers": None} if each.balance.problems else {})
        for each in found
    ]


def alternative_document(alternative: Alternative) -> Document:
    line, product = alternative.balance, alternative.balance.product
    return {
        "workers": line.workers,
        "tasks_moved": alternative.tasks_moved,
        "optimal": alternative.optimal,
        "lower_bound": alternative.lower_bound,
        "cycle": number(product.cycle, product),
        "sides": product.sides,
        "stations": line.stations,
        "positions": line.positions,
        "assignments": [assignment_document(at, product) for at in line.assignments.values()],
    }


def band_document(band: AnyBand, product: Product) -> Document:
    return band._asdict() | {
        "cycle": number(band.cycle, product),
        "workers": band.workers,
        "until": number(band.until, product),
    }


def _terms(line: Balance) -> Document:
    product = line.product
    return {
        "cycle": number(product.cycle, product),
        "unit": product.unit,
        "peak": float(product.peak),
        "problems": [problem.message for problem in line.problems],
    }


def _order(order: LaunchOrder, line: Balance) -> Document:
    return {
        "order": list(order.models),
        "overload": number(order.overload, line.product),
        "stations": [
            {"station": str(at), "overload": number(order.overloads.get(at, 0), line.product)}
            for at in line.schedules
        ],
    }


def advice_document(advice: Advice) -> Document:
    return {
        "revision": advice.revision,
        "workers": advice.workers,
        "optimal": advice.optimal,
        "suggestions": [
            {
                "key": each.key,
                "kind": each.easement.kind,
                "summary": each.summary,
                "edits": each.edits,
                "workers": each.workers,
                "assignments": balance_document(each.balance)["assignments"],
            }
            for each in advice.suggestions
        ],
        "notices": list(advice.notices),
    }
