"""A balance as JSON: its figures, its schedules and its equipment."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ...application.history.timeline import State
from ...domain.model.amounts import plain_number
from ...domain.model.assignment import Assignment
from ...domain.model.product import Product
from ...domain.model.station import Equipment
from ...domain.projection.balance import Balance
from . import Document, number, state_document
from .product import model_documents, part_document

if TYPE_CHECKING:
    from ...application.optimizing.optimum import Optimum
    from ...domain.projection.schedule import Schedule, Step


def figures_document(line: Balance) -> Document:
    product = line.product
    return {
        "cycle": number(product.cycle, product),
        "unit": product.unit,
        "sides": product.sides,
        "stations": line.stations,
        "positions": line.positions,
        "workers": line.workers,
        "lower_bound": line.lower_bound,
        "optimal": line.optimal,
        "work": number(product.work, product),
        "heaviest_load": number(line.heaviest, product),
        "efficiency": line.efficiency,
        "idle": number(line.idle, product),
        "overrun": number(line.overrun, product),
        "smoothness": number(line.smoothness, product),
        "problems": [problem.message for problem in line.problems],
    }


def product_document(state: State, forked_from: str | None) -> Document:
    product = state.product
    about = {"tasks": len(product.tasks), "title": product.title, "archived": product.archived}
    names = {"name": state.name, "forked_from": forked_from}
    return names | about | state_document(state) | figures_document(state.balance)


def balance_document(line: Balance) -> Document:
    product = line.product
    # With take rates but no models, there is one schedule: that of a unit with every option.
    schedule = (
        line.model_schedule("") if product.varies and not product.models else line.assignments
    )
    copies = {str(position): copies for position, copies in sorted(line.copies.items())}
    models = [_model_balance(line, model) for model in model_documents(product)]
    return figures_document(line) | {
        "loads": {str(station): number(load, product) for station, load in line.loads.items()},
        "assignments": _along_line(schedule, product),
        **({"copies": copies} if product.parallel else {}),
        **({"models": models} if models else {}),
    }


def _model_balance(line: Balance, model: Document) -> Document:
    product, name = line.product, model["name"]
    index = product.mix.names.index(name)
    return model | {
        "share": product.mix.shares[name],
        "loads": {
            str(station): number(work.model_loads[index], product)
            for station, work in line.workloads.items()
        },
        "assignments": _along_line(line.model_schedule(name), product),
    }


def _along_line(schedule: Mapping[str, Assignment], product: Product) -> list[Document]:
    placed = sorted(schedule.values(), key=lambda at: at[1:])
    return [assignment_document(at, product) for at in placed]


def equipment_documents(line: Balance) -> list[Document]:
    product = line.product
    return [
        {
            "name": name,
            "stations": list(map(str, (rule := product.equipment.get(name, Equipment())).stations)),
            "most": rule.most,
            "tasks": list(product.needing.get(name, ())),
            "needed_at": list(map(str, line.stations_needing(name))),
            "workers": line.workers_needing(name),
        }
        for name in sorted({*product.needing, *product.equipment})
    ]


def assignment_document(at: Assignment, product: Product) -> Document:
    return {
        "task": at.task,
        "position": at.position,
        "side": at.side or None,
        "start": number(at.start, product),
        "finish": number(at.finish, product),
    }


def optimum_document(optimum: "Optimum") -> Document:
    """`lower_bound` is on the first objective, as `optimal` is."""
    is_time = optimum.goal.minimize in ("cycle", "load")
    bound = optimum.lower_bound
    return balance_document(optimum.balance) | {
        "objective": optimum.goal.minimize,
        "lower_bound": number(bound, optimum.balance.product) if is_time else bound,
        "gap": optimum.gap,
        "optimal": optimum.optimal,
    }


def schedule_document(schedule: "Schedule", line: Balance) -> Document:
    from ...domain.projection.schedule import mean_quantities, model_schedules

    product, models = line.product, model_schedules(line, schedule.station)
    means = mean_quantities(product, schedule.tasks)
    return {
        "station": str(schedule.station),
        "name": product.station_names.get(schedule.station),
        "copies": schedule.copies,
        "unit": product.unit,
        "work": number(schedule.work, product),
        "waiting": number(schedule.waiting, product),
        "utilisation": schedule.utilisation,
        "limit": number(schedule.limit, product),
        "tasks": [
            _step_document(step, product)
            | {
                "name": step.task.name,
                "waits_for": list(step.after),
                "load": number(product.load(step.task), product),
                "rate": plain_number(step.task.rate),
                "needs": list(step.task.needs),
            }
            # As in `balance_document`.
            for step in models.pop("", schedule).steps
        ],
        "models": [
            {
                "name": name,
                "work": number(own.work, product),
                "waiting": number(own.waiting, product),
                "finish": number(own.finish, product),
                "tasks": [_step_document(step, product) for step in own.steps],
            }
            for name, own in models.items()
        ],
        "equipment": list(schedule.equipment),
        "caps": [
            {
                "attribute": name,
                "total": plain_number(schedule.total(name)),
                "most": plain_number(most),
            }
            for name, most in sorted(product.caps.items())
        ],
        "parts": [
            part_document(part) | {"mean_quantity": float(means[part.key])}
            for part in schedule.parts
        ],
    }


def _step_document(step: "Step", product: Product) -> Document:
    times = {"start": step.start, "finish": step.finish, "wait": step.wait}
    return {"task": step.task.id} | {key: number(time, product) for key, time in times.items()}
