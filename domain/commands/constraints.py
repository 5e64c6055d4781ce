"""Locks, groups and fixtures."""

from collections.abc import Sequence

from attrs import evolve, field, frozen

from ..constraints.registry import without_tasks
from ..errors import RefusedError
from ..events import describe, differences
from ..hints import Remedy
from ..model.places import check_name, find_place, one_station, place, station_for
from ..model.product import Product
from ..model.station import Lock, Station, spell_lock
from ..model.times import TimeInput, parse_time
from ..projection.balance import balance
from ..text import natural
from ..wording import listing, name_tasks
from .arguments import known_tasks, task_ids, with_entry
from .base import Decision
from .placing import put_at


@frozen
class LockTask:
    """Hold a task at a station. With no station or start: where and when it is now."""

    task: str
    station: str | None = None
    start: TimeInput | None = None

    def decide(self, product: Product) -> Decision:
        task = product.task(self.task)
        start = None if self.start is None else parse_time(self.start, product.unit, "start")
        if self.station is not None:
            read = one_station if task.side == "E" else place
            lock = Lock(station_for(product, task, read(product, self.station)), start)
        elif now := balance(product).assignments.get(task.id):
            # Each model has its own start, so there is none to keep.
            lock = Lock(now.station, now.start if start is None and not product.varies else start)
        else:
            raise RefusedError(f"Task {task.id} has no station yet, as the line has no cycle time.")
        wanted = evolve(product, locks={**product.locks, task.id: lock})
        if product.manual and product.homes.get(task.id) != lock.station:
            wanted = put_at(wanted, {task.id: lock.station})
        events = differences(product, wanted)
        summary = f"Lock task {task.id} to {spell_lock(lock, product.unit, product.label)}"
        return Decision(summary, events, "constraint")


@frozen
class UnlockTask:
    """Remove a task's lock."""

    task: str

    def decide(self, product: Product) -> Decision:
        if product.task(self.task).id not in product.locks:
            raise RefusedError(f"Task {self.task} is not locked.")
        locks = with_entry(product.locks, self.task, None)
        return Decision(
            f"Unlock task {self.task}", differences(product, evolve(product, locks=locks))
        )


@frozen
class GroupTasks:
    """Make tasks share a station. Groups that share a task with the new one become part of it."""

    tasks: Sequence[str] = field(converter=task_ids)

    def decide(self, product: Product) -> Decision:
        if len(known_tasks(product, self.tasks)) < 2:
            raise RefusedError("A group needs at least two tasks.")
        joined = {group for group in product.groups if not set(self.tasks).isdisjoint(group)}
        group = tuple(sorted(set(self.tasks).union(*joined)))
        events = differences(product, evolve(product, groups=product.groups - joined | {group}))
        return Decision(f"Group {name_tasks(sorted(group, key=natural))}", events, "plan")


@frozen
class UngroupTasks:
    """Take tasks out of their groups."""

    tasks: Sequence[str] = field(converter=task_ids)

    def decide(self, product: Product) -> Decision:
        known_tasks(product, self.tasks)
        grouped = set().union(*product.groups)
        if loose := [task for task in self.tasks if task not in grouped]:
            raise RefusedError(f"No group holds {name_tasks(loose)}.")
        wanted = evolve(product, groups=without_tasks(product, self.tasks).groups)
        return Decision(f"Ungroup {name_tasks(self.tasks)}", differences(product, wanted))


@frozen
class AddFixture:
    """Do tasks at one station at a floor location. They join any that are already there."""

    location: str
    tasks: Sequence[str] = field(converter=task_ids)
    name: str | None = None

    def decide(self, product: Product) -> Decision:
        location = place(product, self.location, "location")
        known_tasks(product, self.tasks)
        for other, group in product.fixtures.items():
            if other != location and (taken := [task for task in self.tasks if task in group]):
                raise RefusedError(
                    f"The fixture at {other} already has {name_tasks(taken)}. ",
                    Remedy.REMOVE_FIXTURE(other),
                )
        group = tuple(sorted({*product.fixtures.get(location, ()), *self.tasks}))
        wanted = evolve(product, fixtures={**product.fixtures, location: group})
        wanted = _named(wanted, location, self.name)
        summary = f"Fix {name_tasks(self.tasks)} at location {location}"
        return Decision(summary, differences(product, wanted), "plan")


@frozen
class EditFixture:
    """Move a fixture `to` another location, free some of its tasks, or `name` it."""

    location: str
    to: str | None = None
    without: Sequence[str] = field(default=(), converter=task_ids)
    name: str | None = None
    """Empty text removes the name."""

    def decide(self, product: Product) -> Decision:
        location = _fixture_at(product, self.location)
        target = location if self.to is None else place(product, self.to, "location")
        if target != location and target in product.fixtures:
            raise RefusedError(f"Location {target} already has a fixture.")
        group = tuple(task for task in product.fixtures[location] if task not in self.without)
        if not group:
            return RemoveFixture(self.location).decide(product)
        fixtures = with_entry(product.fixtures, location, None)
        moved = evolve(_named(product, location, ""), fixtures={**fixtures, target: group})
        name = product.fixture_names.get(location) if self.name is None else self.name
        events = differences(product, _named(moved, target, name))
        if target == location and not self.without:
            return Decision("; ".join(describe(events, product.unit)), events)
        if target == location:
            return Decision(f"Free {name_tasks(self.without)} from the fixture at {target}", events)
        return Decision(f"Move the fixture at {location} to {target}", events, "plan")


@frozen
class RemoveFixture:
    """Remove the fixture at a floor location."""

    location: str

    def decide(self, product: Product) -> Decision:
        location = _fixture_at(product, self.location)
        fixtures = with_entry(product.fixtures, location, None)
        events = differences(product, evolve(_named(product, location, ""), fixtures=fixtures))
        return Decision(f"Remove the fixture at {location}", events, critical=True)


def _named(product: Product, location: Station, name: str | None) -> Product:
    if name is None:
        return product
    checked = check_name(name, "fixture") if name.strip() else None
    return evolve(product, fixture_names=with_entry(product.fixture_names, location, checked))


def _fixture_at(product: Product, text: str) -> Station:
    location = find_place(product, text, "location")
    if location not in product.fixtures:
        others = listing(sorted(product.fixtures))
        hint = f" There are fixtures at {others}." if others else ""
        raise RefusedError(f"There is no fixture at {location}.{hint}")
    return location
