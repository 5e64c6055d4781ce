"""Results as JSON documents. Scripts rely on these keys: add to them, and never change one.

Times are numbers in the product's unit.
"""

from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeAlias

from ..application.editing.proposal import Outcome
from ..application.history.timeline import State
from ..domain.constraints.registry import LISTED_TYPES
from ..domain.history.change import Change
from ..domain.model.assignment import Assignment
from ..domain.model.fields import (
    DETAIL_FIELDS,
    MAIN_FIELDS,
    NOTE_FIELDS,
    field_values,
    plain_number,
)
from ..domain.model.product import Product
from ..domain.model.settings import SETTINGS
from ..domain.model.station import Equipment
from ..domain.model.task import Part
from ..domain.projection.balance import Balance, Move

if TYPE_CHECKING:
    from ..application.history.blame import Attribution
    from ..application.history.log import Entry
    from ..application.optimizing.optimum import Optimum
    from ..domain.history.diff import Diff
    from ..domain.model.statistics import Statistics
    from ..domain.projection.schedule import Schedule, Step

Document: TypeAlias = dict[str, Any]


def number(ticks: float | None, product: Product) -> float | None:
    return None if ticks is None else product.number(ticks)


def instant(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def state_document(state: State) -> Document:
    return {"product": state.name, "revision": state.revision, "digest": state.digest}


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


def product_document(state: State) -> Document:
    product = state.product
    about = {"tasks": len(product.tasks), "title": product.title, "archived": product.archived}
    return {"name": state.name} | about | state_document(state) | figures_document(state.balance)


def balance_document(line: Balance) -> Document:
    product = line.product
    # With take rates but no models, there is one schedule: that of a unit with every option.
    schedule = (
        line.model_schedule("") if product.varies and not product.models else line.assignments
    )
    placed = sorted(schedule.values(), key=lambda at: at[1:])
    copies = {str(position): copies for position, copies in sorted(line.copies.items())}
    models = [_model_balance(line, model) for model in model_documents(product)]
    return figures_document(line) | {
        "loads": {str(station): number(load, product) for station, load in line.loads.items()},
        "assignments": [assignment_document(at, product) for at in placed],
        **({"copies": copies} if product.parallel else {}),
        **({"models": models} if models else {}),
    }


def _model_balance(line: Balance, model: Document) -> Document:
    product, name = line.product, model["name"]
    index, placed = product.mix.names.index(name), line.model_schedule(name).values()
    return model | {
        "share": product.mix.shares[name],
        "loads": {
            str(station): number(work.model_loads[index], product)
            for station, work in line.workloads.items()
        },
        "assignments": [
            assignment_document(at, product) for at in sorted(placed, key=lambda at: at[1:])
        ],
    }


def model_documents(product: Product) -> list[Document]:
    names = product.mix.names if product.models else ()
    return [{"name": name, "demand": plain_number(product.models[name])} for name in names]


def mix_documents(product: Product) -> list[Document]:
    """A model's `tasks` and `work` are with every option fitted."""
    tasks = product.tasks.values()
    return [
        model
        | {
            "share": product.mix.shares[name := model["name"]],
            "tasks": sum(bool(task.times.get(name, task.time)) for task in tasks),
            "work": number(product.work_in(name), product),
        }
        for model in model_documents(product)
    ]


def equipment_documents(line: Balance) -> list[Document]:
    product = line.product
    return [
        {
            "name": name,
            "stations": list(map(str, (rule := product.equipment.get(name, Equipment())).stations)),
            "most": rule.most,
            "tasks": list(product.needing.get(name, ())),
            "needed_at": list(map(str, used := line.stations_needing(name))),
            "workers": sum(map(line.copies_at, used)),
        }
        for name in sorted({*product.needing, *product.equipment})
    ]


def name_documents(product: Product) -> dict[str, list[Document]]:
    stations, fixtures = (
        sorted(product.station_names.items()),
        sorted(product.fixture_names.items()),
    )
    return {
        "station_names": [{"station": str(at), "name": name} for at, name in stations],
        "fixture_names": [{"location": str(at), "name": name} for at, name in fixtures],
    }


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


def part_document(part: Part) -> Document:
    return {"name": part.name, "number": part.number, "quantity": float(part.quantity)}


def task_document(product: Product, task_id: str) -> Document:
    task, lock = product.tasks[task_id], product.locks.get(task_id)
    return {
        "id": task.id,
        **field_values(task, MAIN_FIELDS, product.number),
        "predecessors": list(product.predecessors[task_id]),
        "successors": list(product.successors[task_id]),
        **field_values(task, NOTE_FIELDS + DETAIL_FIELDS, product.number),
        "parts": [part_document(part) for part in task.parts],
        "lock": lock and {"station": str(lock.station), "start": number(lock.start, product)},
    }


def line_document(product: Product) -> Document:
    return {
        "cycle": number(product.cycle, product),
        "unit": product.unit,
        "sides": product.sides,
        "floor": product.floor,
        "planned": bool(product.homes),
        **{name: setting.of(product, product.number) for name, setting in SETTINGS.items()},
        "most_equipment": product.most_equipment,
        "models": model_documents(product),
        **name_documents(product),
        **{k.attribute: [c.plain(product.number) for c in k.of(product)] for k in LISTED_TYPES},
        # These were released in shapes of their own.
        "limits": {str(at): number(product.limits[at], product) for at in sorted(product.limits)},
        "locks": {task: task_document(product, task)["lock"] for task in product.locks},
        "groups": sorted(map(list, product.groups)),
        "fixtures": {str(at): list(group) for at, group in sorted(product.fixtures.items())},
    }


def schedule_document(schedule: "Schedule", line: Balance) -> Document:
    from ..domain.projection.schedule import mean_quantities, model_schedules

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


def statistics_document(figures: "Statistics", product: Product) -> Document:
    spread = ("shortest", "median", "mean", "longest", "deviation")
    return {
        "tasks": figures.tasks,
        "unit": product.unit,
        "total_time": number(figures.total_time, product),
        "work": number(product.work, product),
        "sides": figures.sides,
        "times": {name: number(getattr(figures, name), product) for name in spread},
        "precedences": figures.precedences,
        "order_strength": figures.order_strength,
        "redundant_precedences": [list(arc) for arc in figures.redundant],
    }


def move_document(move: Move) -> Document:
    return {"task": move.task, "from": str(move.old), "to": str(move.new)}


def outcome_document(outcome: Outcome) -> Document:
    return {
        "revision": outcome.revision,
        "changes": [change_document(change) for change in outcome.changes],
        "stations_before": outcome.before.stations,
        "stations_after": outcome.after.stations,
        "workers_before": outcome.before.workers,
        "workers_after": outcome.after.workers,
        "moves": [move_document(move) for move in outcome.moves],
        "problems": [problem.message for problem in outcome.after.problems],
        "notices": list(outcome.messages),
        "dry_run": outcome.dry_run,
    }


def change_document(change: Change) -> Document:
    return {
        "revision": change.revision,
        "time": instant(change.time),
        "author": change.author,
        "authenticated": change.authenticated,
        "reason": change.reason,
        "summary": change.summary,
        "digest": change.digest,
        "kind": change.kind,
        **change.effect._asdict(),
        **dict(zip(("workers_before", "workers_after"), change.staffing, strict=True)),
        "files": [file._asdict() for file in change.files],
    }


def entry_document(entry: "Entry", task: str | None = None) -> Document:
    return change_document(entry.change) | {
        "undone_by": entry.undone_by,
        "reverted_by": entry.reverted_by,
        "passed_over_by": entry.passed_over_by,
        "restored_by": entry.restored_by,
        "details": entry.details(task),
    }


def attribution_document(found: "Attribution") -> Document:
    source = found.original
    original = source and {"product": source.product} | change_document(source)
    fact = {"field": found.field, "what": found.what}
    return fact | change_document(found.change) | {"original": original}


def diff_document(diff: "Diff") -> Document:
    old, new = diff.old.product, diff.new.product
    return {
        "differences": [
            {"event": event.name, "tasks": list(event.tasks), "summary": words}
            for event, words in zip(diff.events, diff.details, strict=False)
        ],
        "rearranged": diff.rearranged,
        "arrangement": diff.arrangement,
        "from": figures_document(diff.old),
        "to": figures_document(diff.new),
        "loads": [
            {"station": str(station), "from": number(before, old), "to": number(after, new)}
            for station, before, after in diff.loads
        ],
        "moves": [move_document(move) for move in diff.moves],
        "part_moves": [
            part_document(part) | {"from": str(source), "to": str(target)}
            for part, source, target in diff.part_moves
        ],
        "equipment_moves": [
            {
                "name": kind,
                "number": many,
                "from": source and str(source),
                "to": target and str(target),
            }
            for kind, many, source, target in diff.equipment_moves
        ],
    }
