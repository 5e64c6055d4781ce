"""The Python API. These names, as docs/python.md describes them, are all that is public."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..application.editing.proposal import Outcome
from ..application.errors import CursorError, KeyReusedError, StaleError, StoreError
from ..application.facets.base import Reference
from ..application.history.conflicts import ConflictError
from ..application.history.log import LogFilter
from ..application.importing.goal import goal_for
from ..application.optimizing.alternatives import Alternative
from ..application.optimizing.optimum import Optimum, find_optimum
from ..application.store import Store
from ..application.workspace import Workspace
from ..domain.commands.apart import KeepApart, RemoveApart
from ..domain.commands.constraints import (
    AddFixture,
    EditFixture,
    GroupTasks,
    LockTask,
    RemoveFixture,
    UngroupTasks,
    UnlockTask,
)
from ..domain.commands.floor import NameStation, RemoveEquipment, SetCap, SetEquipment
from ..domain.commands.line import SetLimit, SetLine
from ..domain.commands.listing import MoveEarlier, MoveLater, SortList
from ..domain.commands.models import AddModel, EditModel, RemoveModel, SetMix
from ..domain.commands.plan import ClearPlan, KeepPlan, MakeManual, MoveTasks, RepairPlan
from ..domain.commands.precedences import ChainTasks, Link, Unlink
from ..domain.commands.product import Archive, RequireReasons, SetTitle, Unarchive
from ..domain.commands.splitting import SplitTask
from ..domain.commands.tasks import AddPart, AddTask, EditTask, RemovePart, RemoveTask
from ..domain.errors import LinewrightError, RefusedError
from ..domain.model.assignment import Assignment
from ..domain.model.product import Product
from ..domain.projection.balance import Balance
from ..domain.solving.goal import Budget, Goal, Optimizer, Progress, Solution
from .exporters.exporting import export, format_of
from .exporters.output import write_file
from .exporters.template import write_template
from .importers import ImportOptions, read_product
from .importers.intake import prepare_import
from .store.backup import back_up
from .wiring import built_in_optimizer, open_store

__all__ = [
    "AddFixture",
    "AddModel",
    "AddPart",
    "AddTask",
    "Alternative",
    "Archive",
    "Assignment",
    "Balance",
    "Budget",
    "ChainTasks",
    "ClearPlan",
    "ConflictError",
    "CursorError",
    "EditFixture",
    "EditModel",
    "EditTask",
    "Goal",
    "GroupTasks",
    "ImportOptions",
    "KeepApart",
    "KeepPlan",
    "KeyReusedError",
    "LinewrightError",
    "Link",
    "LockTask",
    "LogFilter",
    "MakeManual",
    "MoveEarlier",
    "MoveLater",
    "MoveTasks",
    "NameStation",
    "Optimum",
    "Outcome",
    "Product",
    "Progress",
    "RefusedError",
    "RemoveApart",
    "RemoveEquipment",
    "RemoveFixture",
    "RemoveModel",
    "RemovePart",
    "RemoveTask",
    "RepairPlan",
    "RequireReasons",
    "SetCap",
    "SetEquipment",
    "SetLimit",
    "SetLine",
    "SetMix",
    "SetTitle",
    "Solution",
    "SortList",
    "SplitTask",
    "StaleError",
    "Store",
    "StoreError",
    "Unarchive",
    "UngroupTasks",
    "Unlink",
    "UnlockTask",
    "Workspace",
    "backup",
    "export_file",
    "import_file",
    "open_store",
    "query",
    "report",
    "solve",
    "write_template",
]


def import_file(
    store: Store,
    path: str | Path,
    options: ImportOptions = ImportOptions(),
    *,
    product: str | None = None,
    update: bool = False,
    reason: str | None = None,
    dry_run: bool = False,
) -> Outcome:
    """Import a file as one change. The outcome's notices say how it was read."""
    pending = prepare_import(store, Path(path), options, product=product, update=update)
    outcome = pending.commit(reason=reason, dry_run=dry_run)
    return outcome.telling(*pending.reading.notes, *outcome.messages)


def solve(
    path: str | Path,
    options: ImportOptions = ImportOptions(),
    goal: Goal | None = None,
    budget: Budget = Budget(),
    *,
    optimizer: Optimizer = built_in_optimizer,
) -> Optimum:
    """Find the best line for a file, with no store."""
    reading = read_product(Path(path), options)
    terms = (*goal, goal.max_moves) if isinstance(goal, Goal) else goal or ()
    goal = goal_for(reading.product, reading.positions, *terms)
    return find_optimum(reading.product, goal, budget, optimizer)


def export_file(
    store: Store,
    path: str | Path,
    format: str | None = None,
    *,
    product: str | None = None,
    at: Reference = None,
) -> Sequence[str]:
    """Write a file, by default in the format that it ends in. Returns what it leaves out."""
    data, notes = export(store, product, at, format or format_of(Path(path)))
    write_file(Path(path), data)
    return notes


def report(
    store: Store,
    kind: str,
    *subjects: str | int,
    product: str | None = None,
    at: Reference = None,
    model: str | None = None,
    colour_by: str | None = None,
    wanted: LogFilter = LogFilter(),
) -> str:
    """A report, as HTML. That of the line can show one `model`, and `colour_by` "value" or an
    attribute. The audit shows the changes that are `wanted`."""
    from .reports import render_report

    name, reference = store.product_of(at, product).name, None if at is None else str(at)
    named = list(map(str, subjects))
    return render_report(
        store, name, kind, named, reference, model=model, colour_by=colour_by, wanted=wanted
    )


def query(
    store: Store, sql: str, *, product: str | None = None, at: Reference = None
) -> list[dict[str, Any]]:
    """Run SQL on a copy of the history."""
    from .audit import database

    return database.query(store, store.states(product, at), sql).records


def backup(location: str | Path, target: str | Path, *, for_auditor: bool = False) -> None:
    """Copy a store to a new file or an empty database; `for_auditor`, with no secrets."""
    back_up(location, target, for_auditor=for_auditor)
