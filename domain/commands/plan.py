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
from .base import NOW_A_PLAN, Decision
from .placing import put_at
from .reordering import reordered


@frozen
class KeepPlan:
    """Plan every task at its present station, so that later edits move as few as they can.

    A manual line is repaired first, as by `RepairPlan`.
    """

    def decide(self, product: Product) -> Decision:
        if product.manual:
            return RepairPlan().decide(product)
        planned = with_plan(product, placed_line(product).assignments.values())
        return Decision("Keep the line as a plan", differences(product, planned), "exact")


@frozen
class ClearPlan:
    """Drop the plan, so that every edit balances the line from scratch."""

    def decide(self, product: Product) -> Decision:
        cleared = evolve(product, homes={}, manual=False)
        return Decision("Clear the plan", differences(product, cleared), "exact")


@frozen
class MakeManual:
    """Hold every task where it is. From now on none moves unless it is moved."""

    def decide(self, product: Product) -> Decision:
        if product.manual:
            return Decision("Make the line manual", ())
        planned = with_plan(product, placed_line(product).assignments.values())
        events = differences(product, evolve(planned, manual=True))
        return Decision("Make the line manual", events, "exact")


@frozen
class RepairPlan:
    """Turn a manual line into a plan that breaks no rule, moving as few tasks as it can."""

    def decide(self, product: Product) -> Decision:
        if not product.manual:
            raise RefusedError("The line is not manual, so every edit repairs it already.")
        planned = with_plan(product, placed_line(product).assignments.values())
        return Decision("Repair the manual line", differences(product, planned))


@frozen
class MoveTasks:
    """Move tasks to a station. Unlike a lock, it leaves later repairs free to move them again.

    `before` names the task that they are to be done just before. Empty text puts them as late at
    the station as their successors allow, even if they are there already. No other task then
    changes station, so unless the line is manual, an order that breaks a rule is refused.
    """

    tasks: Sequence[str] = field(converter=task_ids)
    station: str
    before: str | None = None

    def decide(self, product: Product) -> Decision:
        wanted = place(product, self.station)
        tasks = known_tasks(product, self.tasks)
        summary = f"Move {name_tasks(self.tasks)} to {product.label(wanted)}"
        if self.before is None:
            return move(placed_line(product), tasks, wanted, summary)
        before, line = self.before and product.task(self.before).id, placed_line(product)
        if before and (before in self.tasks or line.assignments[before].position != wanted[0]):
            raise RefusedError(f"Task {before} is not another task at {product.label(wanted)}.")
        places = {task.id: destination(product, task, wanted) for task in tasks}
        summary += f", before task {before}" if before else ""
        if product.manual:
            moved = balance(put_at(product, places, before))
        else:
            moved = reordered(line, places, before)
        if moved.assignments == line.assignments:
            return Decision(summary, (), notices=[] if before else _held_back(line, self.tasks))
        notices = [] if product.homes or product.manual else [NOW_A_PLAN]
        return Decision(summary, differences(product, moved.product), "exact", notices=notices)


def _held_back(line: Balance, tasks: Sequence[str]) -> list[str]:
    """Why tasks that are as late as they can be are not the last."""
    return [
        f"Task {each.task} must follow task {task}."
        for task in tasks
        for each in line.schedules[line.assignments[task].stations[0]]
        if each.task not in tasks and each.task in line.product.successors[task]
    ]


def move(line: Balance, tasks: Sequence[Task], wanted: Station, summary: str) -> Decision:
    product = line.product
    pinned = {task.id: destination(product, task, wanted) for task in tasks}
    if all(line.has_at(task, station) for task, station in pinned.items()):
        return Decision(summary, ())
    if product.manual:
        return Decision(summary, differences(product, put_at(product, pinned)), "exact")
    return Decision(summary, (), "plan", pinned)


def destination(product: Product, task: Task, wanted: Station) -> Station:
    """Where a task is when moved to `wanted`. Refused if its side or its lock rules that out."""
    station, lock = station_for(product, task, wanted), product.locks.get(task.id)
    if lock and station not in (lock.station, Station(lock.station.position)):
        where = product.label(lock.station)
        raise RefusedError(f"Task {task.id} is locked to {where}. ", Remedy.UNLOCK(task.id))
    return station


def placed_line(product: Product) -> Balance:
    if product.cycle is None:
        raise RefusedError(NO_CYCLE.message)
    return balance(product)
