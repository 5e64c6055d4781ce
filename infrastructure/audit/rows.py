"""The rows of the audit tables: the history, and the product as it stands."""

import json
from collections.abc import Iterator
from decimal import Decimal
from typing import TypeAlias

from ...application.history.log import Entry
from ...application.history.timeline import State
from ...application.store import Store
from ...domain.events import Event
from ...domain.history.change import Change
from ...domain.model.amounts import spell_amount
from ...domain.model.fields import MAIN_FIELDS, NOTE_FIELDS, field_values
from ...domain.model.product import Product
from ...domain.model.settings import SETTINGS
from ...domain.model.task import Task
from ...domain.model.value import VALUE_CLASSES, spell_value, value_shares
from ...domain.projection.balance import Balance
from ..documents import Document, number
from ..documents.balance import assignment_document
from ..documents.changes import change_document
from ..documents.product import part_document
from ..documents.team import approval_document, release_document
from ..store.format import plain_event

TableRows: TypeAlias = Iterator[tuple[str, Document]]
"""Each with the name of its table."""


def audit_rows(store: Store, state: State) -> TableRows:
    workspace = store.product(state.name)
    for entry in reversed(list(workspace.log(at=state.revision))):
        yield from _history_rows(entry)
    yield from _product_rows(state)
    yield from _line_rows(state)
    for rows in (_station_rows, _model_rows):
        yield from rows(state.balance, f"{_key(state.change)}/")
    for change, version in workspace.versions(state.revision):
        if change.revision > state.revision:
            continue
        issued, key = workspace.state(version.revision), f"{state.name}@{version.name}"
        line = issued.balance
        yield "versions", {
            "key": key,
            "name": version.name,
            "revision": version.revision,
            "change": _key(issued.change),
            "saved_by": _key(change),
            "cycle": number(line.product.cycle, line.product),
            "stations": line.stations,
            "positions": line.positions,
            "workers": line.workers,
        }  # fmt: skip
        for at in version.assignments:
            where = {"version": version.name, "version_key": key, "station": str(at.station)}
            yield "assignments", assignment_document(at, issued.product) | where


def _history_rows(entry: Entry) -> TableRows:
    change = entry.change
    links = {"key": _key(change), "target": change.target, "previous": change.previous}
    yield "changes", change_document(change) | entry._asdict() | links
    if approval := change.approval:
        yield "approvals", approval_document(change, approval) | {"change": _key(change)}
    if release := change.release:
        row = release_document(change, release)
        yield "releases", row | {"change": _key(change), "start": row["from"]}
    events = map(_event_row, change.events, change.details)
    for table, rows in ("events", events), ("files", (file._asdict() for file in change.files)):
        for index, row in enumerate(rows, 1):
            place = {"change": _key(change), "revision": change.revision, "sequence": index}
            yield table, place | row


def _event_row(event: Event, words: str) -> Document:
    return {
        "name": event.name,
        **dict(zip(("task", "other_task"), event.tasks, strict=False)),
        "summary": words,
        "data": json.dumps(plain_event(event), ensure_ascii=False),
    }


def _product_rows(state: State) -> TableRows:
    product, prefix = state.product, f"{_key(state.change)}/"
    for index, task in enumerate(map(product.tasks.__getitem__, product.order), 1):
        key = prefix + task.id
        yield "tasks", {
            "key": key,
            "as_of": _key(state.change),
            "id": task.id,
            **field_values(task, MAIN_FIELDS + NOTE_FIELDS, product.number),
            "unit": product.unit,
            "list_index": index,
            **_task_details(product, task),
        }  # fmt: skip
        for need in task.needs:
            yield "needs", {"task": task.id, "equipment": need, "task_key": key}
        for name, value in task.attributes.items():
            amount = float(value) if isinstance(value, Decimal) else None
            held = {"name": name, "value": spell_amount(value), "number": amount}
            yield "attributes", held | {"task": task.id, "task_key": key}
        for part in task.parts:
            yield "parts", part_document(part) | {"task": task.id, "task_key": key}
        for after in product.successors[task.id]:
            keys = {"predecessor_key": key, "successor_key": prefix + after}
            yield "precedences", {"predecessor": task.id, "successor": after} | keys
        if at := state.balance.assignments.get(task.id):
            where = {"task_key": key, "station": str(at.station)}
            yield "assignments", assignment_document(at, product) | where


def _task_details(product: Product, task: Task) -> Document:
    shares = value_shares(task.value)
    return {
        "rate": float(task.rate),
        "spread": number(task.spread, product),
        "mean_time": product.number(product.load(task)),
        "value": spell_value(task.value) or None,
        **{each.replace("-", "_"): shares.get(each, 0) for each in VALUE_CLASSES if shares},
    }


def _line_rows(state: State) -> TableRows:
    product, as_of = state.product, _key(state.change)
    yield "lines", {
        "as_of": as_of,
        "cycle": number(product.cycle, product),
        **{name: getattr(product, name) for name in ("unit", "sides", "floor", "most_equipment")},
        **{name: setting.of(product, product.number) for name, setting in SETTINGS.items()},
        "stations": state.balance.stations,
        "workers": state.balance.workers,
    }  # fmt: skip
    for attribute, most in sorted(product.caps.items()):
        yield "caps", {"attribute": attribute, "most": float(most)}
    for name, rule in sorted(product.equipment.items()):
        for station in rule.stations or [None]:
            yield (
                "equipment",
                {"name": name, "station": station and str(station), "most": rule.most},
            )
    for at, tasks in sorted(product.fixtures.items()):
        fixture = {"location": str(at), "name": product.fixture_names.get(at)}
        for task in tasks:
            yield "fixtures", fixture | {"task": task, "task_key": f"{as_of}/{task}"}


def _station_rows(line: Balance, prefix: str) -> TableRows:
    product = line.product
    for at in sorted({*line.loads, *product.station_names}):
        yield "stations", {
            "key": f"{prefix}{at}",
            "station": str(at),
            "name": product.station_names.get(at),
            "position": at.position,
            "side": at.side or None,
            "workers": line.copies_at(at) if at in line.loads else 0,
            "load": product.number(line.loads.get(at, 0)),
        }  # fmt: skip


def _model_rows(line: Balance, prefix: str) -> TableRows:
    product = line.product
    for index, (name, share) in enumerate(product.mix.shares.items() if product.models else ()):
        model, placed = {"model": name, "model_key": prefix + name}, line.model_schedule(name)
        demand = float(product.models[name])
        yield "models", {"key": prefix + name, "name": name, "demand": demand, "share": share}
        for task in map(product.tasks.__getitem__, product.order):
            here = placed.get(task.id)
            yield "model_times", (assignment_document(here, product) if here else {}) | {
                "task": task.id,
                "task_key": prefix + task.id,
                "time": product.number(task.times.get(name, task.time)),
                "is_own": name in task.times,
                **model,
            }  # fmt: skip
        for at, work in line.workloads.items():
            yield "model_loads", {
                "station": str(at),
                "station_key": f"{prefix}{at}",
                "load": product.number(work.model_loads[index]),
                "finish": product.number(work.finishes[index]),
                **model,
            }  # fmt: skip


def _key(change: Change) -> str:
    return f"{change.product}@{change.revision}"
