"""How a line is looked at: on average or in one model, coloured by what, and against which."""

from collections.abc import Mapping, Sequence

from ...domain.model.station import Station
from ...domain.model.task import Task
from ...domain.projection.balance import Balance
from ...domain.text import isolate
from .caching import once_each
from .changes import TaskChanges
from .colouring import Category, find_colouring, time_in


class Lens:
    """Its times are a station's own. A chart divides them among the station's copies."""

    def __init__(
        self,
        balance: Balance,
        model: str | None = None,
        colour_by: str | None = None,
        changes: TaskChanges | None = None,
    ) -> None:
        self.balance, self.product = balance, balance.product
        self.model = self.product.model(model) if model else None
        self.colouring = find_colouring(self.product, colour_by) if colour_by else None
        self.changes = changes or {}
        self.troubled = _troubles(balance)
        self.is_plain = is_plain(balance)
        self.marks_models = self.product.varies and self.model is None
        self.is_detailed = bool(self.marks_models or self.colouring or self.product.station_names)
        self._index = self.product.mix.names.index(self.model) if self.model else 0

    def time(self, task: Task) -> int:
        return time_in(self.product, task, self.model)

    def tasks(self, station: Station) -> list[Task]:
        """In the order done, less those that the model skips."""
        tasks = [self.product.tasks[each.task] for each in self.balance.schedules.get(station, ())]
        return list(filter(self.time, tasks)) if self.model else tasks

    def load(self, station: Station) -> int:
        if self.model:
            return self.balance.workloads[station].model_loads[self._index]
        return self.balance.loads[station]

    def window(self, station: Station) -> int:
        """The time that a worker has for each unit."""
        return (self.product.cycle or 0) * self.balance.copies_at(station)

    def allowed(self, station: Station) -> int:
        """The mean is held to the cycle, and one model to the peak."""
        window = self.window(station)
        return self.product.mix.deadline(window) if self.model and self.product.varies else window

    def busy(self, station: Station) -> int:
        """The load and the waiting."""
        work = self.balance.workloads[station]
        return (
            work.finishes[self._index] if self.model else self.product.mix.ticks(work.weighted_busy)
        )

    def is_over(self, station: Station) -> bool:
        if self.is_plain:
            return self.load(station) > self.window(station)
        if self.model:
            return self.busy(station) > self.allowed(station)
        return self.balance.workloads[station].least_window > self.window(station)

    def shares(self, station: Station) -> dict[Category, float]:
        return self.colouring.shares(self.tasks(station), self.model) if self.colouring else {}

    def remarks(self, task: Task) -> Sequence[str]:
        """What a task's tooltip gains."""
        found = self.colouring.describe(task) if self.colouring else []
        if self.model:
            found.insert(0, f"{self.product.spell(self.time(task))} in {isolate(self.model)}")
        if self.product.manual or self.product.has_details:
            found += self.troubled.get(task.id, ())
        if task.id in self.changes:
            found += self.changes[task.id].values()
        return found


def is_plain(balance: Balance) -> bool:
    """Whether it has one schedule, with one worker at a station, that First Fit made."""
    return not (balance.product.varies or balance.product.manual or balance.copies)


@once_each
def _troubles(balance: Balance) -> Mapping[str, Sequence[str]]:
    """Task → the rules that it breaks. An overload is drawn on its station, and blames no task."""
    found: dict[str, list[str]] = {}
    for problem in balance.problems:
        for task in problem.tasks if problem.kind != "overload" else ():
            found.setdefault(task, []).append(problem.message)
    return found
