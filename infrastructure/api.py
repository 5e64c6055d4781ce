"""The Python API. These names, as docs/python.md describes them, are all that is public."""

from pathlib import Path

from ..application.branching import ConflictError
from ..application.errors import StaleError, StoreError
from ..application.log import LogFilter
from ..application.optimizing import Optimum, find_optimum
from ..application.proposal import Outcome
from ..application.store import Store
from ..application.workspace import Workspace
from ..domain.assignment import Assignment
from ..domain.balance import Balance
from ..domain.commands.constraints import (
    AddFixture,
    GroupTasks,
    LockTask,
    RemoveFixture,
    UngroupTasks,
    UnlockTask,
)
from ..domain.commands.line import SetLimit, SetLine
from ..domain.commands.listing import MoveEarlier, MoveLater, SortList
from ..domain.commands.plan import ClearPlan, KeepPlan, MoveTasks
from ..domain.commands.precedences import Link, Unlink
from ..domain.commands.tasks import AddPart, AddTask, EditTask, RemovePart, RemoveTask
from ..domain.errors import LinewrightError, RefusedError
from ..domain.goal import Budget, Goal, Optimizer, Progress, Solution
from ..domain.product import Product
from .files import ImportOptions, read_product
from .intake import goal_for, prepare_import
from .wiring import built_in_optimizer, open_store

__all__ = [
    "AddFixture",
    "AddPart",
    "AddTask",
    "Assignment",
    "Balance",
    "Budget",
    "ClearPlan",
    "ConflictError",
    "EditTask",
    "Goal",
    "GroupTasks",
    "ImportOptions",
    "KeepPlan",
    "LinewrightError",
    "Link",
    "LockTask",
    "LogFilter",
    "MoveEarlier",
    "MoveLater",
    "MoveTasks",
    "Optimum",
    "Outcome",
    "Product",
    "Progress",
    "RefusedError",
    "RemoveFixture",
    "RemovePart",
    "RemoveTask",
    "SetLimit",
    "SetLine",
    "Solution",
    "SortList",
    "StaleError",
    "Store",
    "StoreError",
    "UngroupTasks",
    "Unlink",
    "UnlockTask",
    "Workspace",
    "import_file",
    "open_store",
    "solve",
]


def import_file(
    store: Store,
    path: str | Path,
    options: ImportOptions = ImportOptions(),
    *,
    product: str | None = None,
    update: bool = False,
    reason: str | None = None,
) -> Outcome:
    """Import a file as one change. The outcome's notices say how it was read."""
    pending = prepare_import(store, Path(path), options, product=product, update=update)
    outcome = pending.commit(reason=reason)
    return outcome._replace(notices=(*pending.reading.notes, *outcome.notices))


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
    goal = goal_for(reading, *goal) if goal else goal_for(reading)
    return find_optimum(reading.product, goal, budget, optimizer)
