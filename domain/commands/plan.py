"""Keeping, clearing and hand-editing the plan."""

from collections.abc import Sequence

from attrs import evolve, field, frozen

from ..errors import RefusedError
from ..events import differences
from ..hints import Remedy
from ..model.places import place, station_for
from ..model.product import Product
from ..model.station import Station
from ..model.task import Task
from ..projection.balance import Balance, balance
from ..projection.plan import with_plan
from ..projection.problems import NO_CYCLE
from ..wording import name_tasks
from .arguments import known_tasks, task_ids
from .base import Decision


@frozen
class KeepPlan:
    """Make every task's station its home, so that later edits move as few as they can."""

    def decide(self, product: Product) -> Decision:
        planned = with_plan(product, placed_line(product).assignments.values())
        return Decision("Keep the line as a plan", differences(product, planned), "exact")


@frozen
class ClearPlan:
    """Drop the plan, so that the line reflows from the list after every edit."""

    def decide(self, product: Product) -> Decision:
        return Decision("Clear the plan", differences(product, evolve(product, homes={})), "exact")


@frozen
class MoveTasks:
    """Move tasks to a station. Unlike a lock, it leaves later repairs free to move them again."""

    tasks: Sequence[str] = field(converter=task_ids)
    station: str

    def decide(self, product: Product) -> Decision:
        wanted = place(product, self.station)
        tasks = known_tasks(product, self.tasks)
        return move(product, tasks, wanted, f"Move {name_tasks(self.tasks)} to {wanted}")


def move(product: Product, tasks: Sequence[Task], wanted: Station, summary: str) -> Decision:
    line = placed_line(product)
    pinned = {task.id: destination(product, task, wanted) for task in tasks}
    if all(line.has_at(task, station) for task, station in pinned.items()):
        return Decision(summary, ())
    return Decision(summary, (), "plan", pinned)


def destination(product: Product, task: Task, wanted: Station) -> Station:
    """Where a task is when moved to `wanted`. Refused if its side or its lock rules that out."""
    station, lock = station_for(product, task, wanted), product.locks.get(task.id)
    if lock and station not in (lock.station, Station(lock.station.position)):
        raise RefusedError(f"Task {task.id} is locked to {lock.station}. ", Remedy.UNLOCK(task.id))
    return station


def placed_line(product: Product) -> Balance:
    if product.cycle is None:
        raise RefusedError(NO_CYCLE.message)
    return balance(product)
