"""What a station's sheet says."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from ...domain.model.fields import notes
from ...domain.model.station import Station
from ...domain.model.task import Part, Task, total_parts
from ...domain.projection.balance import Balance
from ...domain.projection.schedule import Schedule, Step, mean_quantities, model_schedules
from ...domain.wording import name_tasks
from ..charts import floor_locations
from ..charts.caching import once_each
from .details import model_columns, quantity, step_tags

LATE = "! "
"""Stands before a figure that breaks a rule."""


class Instruction(NamedTuple):
    kind: Literal["step", "waiting", "total"]
    name: str
    times: Sequence[str]
    number: str = ""
    task: str = ""
    tags: Sequence[str] = ()
    notes: Sequence[str] = ()
    parts: Sequence[Part] = ()


class StationFact(NamedTuple):
    title: str
    items: Sequence[tuple[str, str]]
    """What stands out, and the words that follow it."""


class Stock(NamedTuple):
    title: str
    remark: str
    parts: Sequence[tuple[str, str, str]]
    """The quantity, the name and the stock number of each."""


class StationSheet:
    """Where times vary, each model has its own starts, so it gives the order and the times."""

    def __init__(
        self, line: Balance, schedule: Schedule, problems: Mapping[str, Sequence[str]]
    ) -> None:
        self._line, self._product, self._schedule = line, line.product, schedule
        self.station = position, side = schedule.station
        self._opposite = Station(position, "R" if side == "L" else "L") if side else None
        self._facing = self._opposite and line.product.label(self._opposite)
        self._copies = schedule.copies if schedule.steps else 1
        self._models = model_schedules(line, self.station) if line.product.varies else {}
        self._across = model_columns(line.product)
        self._fixtures = dict(self._find_fixtures())

        self.title = f"Station {line.product.label(self.station)}"
        self.place = self._place()
        self.varies = line.product.varies
        self.is_closed = schedule.limit == 0
        self.figures = list(self._figures())
        self.problems = list(dict.fromkeys(m for t in schedule.tasks for m in problems[t.id]))
        self.facts = [fact for fact in self._facts() if fact.items]
        self.headings = self._headings()
        self.rows = [*self._steps(), *self._totals()] if schedule.steps else []
        self.stock = [stock for stock in self._stock() if stock.parts]

    def by_model(self) -> list[Instruction]:
        """A row of times for each model, if they are too many to stand beside the steps."""
        if self._across or not self._schedule.steps:
            return []
        tasks = self._schedule.tasks
        return [
            Instruction(
                "step",
                name,
                [self._time(task.times.get(name, task.time)) for task in tasks]
                + [self._checked(own.work)]
                + [self._checked(own.finish)] * self._waits,
            )
            for name, own in self._models.items()
        ]

    @property
    def _waits(self) -> bool:
        return any(own.waiting for own in self._models.values())

    @property
    def _window(self) -> int:
        return (self._product.cycle or 0) * self._copies

    def _place(self) -> str:
        position, side = self.station
        if side:
            words = f"{'Left' if side == 'L' else 'Right'} side of position {position}"
            words += f", facing {self._facing}"
        else:
            words = f"Work sequence for one {'unit' if self._copies > 1 else 'cycle'}"
            words += f" at position {position}" * (self.station in self._product.station_names)
        location = _locations(self._line).get(position)
        return f"{words} · floor location {location}" if location else words

    def _figures(self) -> Iterator[tuple[str, str, str]]:
        """The title, the number and the unit of each."""
        product, schedule, unit = self._product, self._schedule, self._product.unit or ""
        cycle = (product.numeral(product.cycle), unit) if product.cycle else ("not set", "")
        yield "Cycle time", *cycle
        if self._copies > 1:
            yield "Copies", str(self._copies), ""
        if product.varies and schedule.steps:
            yield "Peak", product.format(product.mix.deadline(self._window)), unit
        yield "Mean work" if product.varies else "Work", product.format(schedule.work), unit
        yield "Utilisation", f"{schedule.utilisation:.1%}", ""
        yield "Waiting", product.format(schedule.waiting), unit
        if schedule.limit:
            yield "Limit", product.numeral(schedule.limit * self._copies), unit
        yield "Tasks", str(len(schedule.steps)), ""

    def _find_fixtures(self) -> Iterator[tuple[Station, list[str]]]:
        for at, held in sorted(self._product.fixtures.items()):
            if tasks := [step.task.id for step in self._schedule.steps if step.task.id in held]:
                yield at, tasks

    def _facts(self) -> Iterator[StationFact]:
        product, schedule, names = self._product, self._schedule, self._product.fixture_names
        yield StationFact(
            "Fixture",
            [
                (names[at], f" at floor location {at}, for {name_tasks(tasks)}")
                if at in names
                else (f"At floor location {at}", f", for {name_tasks(tasks)}")
                for at, tasks in self._fixtures.items()
            ],
        )
        needed = schedule.equipment
        kinds = [(kind, f" for {name_tasks(tasks)}") for kind, tasks in needed.items()]
        kinds += [
            (kind, " is here, but no task needs it")
            for kind, rule in sorted(product.equipment.items())
            if self.station in rule.stations and kind not in needed
        ]
        yield StationFact("Equipment", kinds)
        if self._copies > 1:
            turns = f" take units in turn, so each has {product.spell(self._window)} for a unit"
            turns += " and needs the equipment" * bool(needed)
            yield StationFact("Parallel", [(f"{self._copies} workers", turns)])
        sums = [
            (f"{LATE * (total > most)}{name} {quantity(total)}", f", cap {quantity(most)}")
            for name, most in sorted(product.caps.items())
            for total in [schedule.total(name)]
        ]
        yield StationFact("Sums", sums if schedule.steps else [])

    def _headings(self) -> list[str]:
        unit = f" ({self._product.unit})" * bool(self._product.unit)
        if not self._product.varies:
            return ["Start", "Finish", f"Time{unit}"]
        return [*(name or "Time" for name in self._across or [""]), f"Mean{unit}"]

    def _steps(self) -> Iterator[Instruction]:
        product = self._product
        for number, step in enumerate(self._schedule.steps, 1):
            task = step.task
            if product.varies:
                times = [*self._model_times(task), product.format(product.load(task))]
            else:
                times = self._span(step.start, step.finish)
                if step.wait > 0:
                    waited = self._span(step.start - step.wait, step.start)
                    yield Instruction("waiting", f"Wait {self._cause(step)}".strip(), waited)
            tags = [*self._tags(task), *self._handovers(step)]
            yield Instruction(
                "step", task.name, times, str(number), task.id, tags, notes(task), task.parts
            )

    def _totals(self) -> Iterator[Instruction]:
        if not self._across:
            return
        models, mean = self._models.values(), self._product.format(self._schedule.work)
        has_options = any(task.rate != 1 for task in self._schedule.tasks)
        name = "Work" + " with every option, and on average" * has_options
        yield Instruction("total", name, [*(self._checked(own.work) for own in models), mean])
        if self._waits:
            finishes = [self._checked(own.finish) for own in models]
            yield Instruction("total", "Done at, with waiting", [*finishes, ""])

    def _span(self, start: int, finish: int) -> list[str]:
        return [self._product.format(ticks) for ticks in (start, finish, finish - start)]

    def _time(self, ticks: int) -> str:
        return self._product.format(ticks) if ticks or not self._product.models else "–"

    def _checked(self, ticks: int) -> str:
        is_late = ticks > self._product.mix.deadline(self._window)
        return LATE * is_late + self._product.format(ticks)

    def _model_times(self, task: Task) -> list[str]:
        times = self._product.mix.times(task)
        if self._across:
            return list(map(self._time, times))
        taken = list(filter(None, times)) or [0]
        return [" to ".join(map(self._time, sorted({min(taken), max(taken)})))]

    def _cause(self, step: Step) -> str:
        placed, lock = self._line.assignments, self._product.locks.get(step.task.id)
        if last := [task for task in step.after if placed[task].finish == step.start]:
            return f"for {self._facing} to finish {name_tasks(last)}"
        if lock and lock.start == step.start:
            return "for the next task's locked start"
        return f"for {self._facing} to join you" if self._is_shared(step.task) else ""

    def _tags(self, task: Task) -> Iterator[str]:
        product = self._product
        if product.has_details or product.varies:
            yield from step_tags(task, product)
        for at, tasks in self._fixtures.items():
            if task.id in tasks:
                yield f"At {product.fixture_names.get(at, 'the fixture')}"
        # The sheet of a line that varies has no column of starts.
        lock = product.locks.get(task.id)
        if product.varies and lock and lock.start is not None:
            yield f"Starts at {product.spell(lock.start)}"

    def _handovers(self, step: Step) -> Iterator[str]:
        if not (opposite := self._opposite):
            return
        if self._is_shared(step.task):
            yield f"Together with {self._facing}"
        if step.after:
            yield f"After {name_tasks(step.after)} at {self._facing}"
        successors, placed = self._product.successors[step.task.id], self._line.assignments
        waiting = [task for task in successors if placed[task].is_at(opposite)]
        if waiting and not self._is_shared(step.task):
            yield f"{self._facing} needs this for {name_tasks(waiting)}"

    def _is_shared(self, task: Task) -> bool:
        return self._opposite is not None and task.side == "B"

    def _stock(self) -> Iterator[Stock]:
        """Those of the tasks that both workers do are apart, so that none is stocked twice."""
        varies, tasks = self._product.varies, self._schedule.tasks
        own = self._parts([task for task in tasks if not self._is_shared(task)])
        yield Stock("Parts", "for a unit that gets every step" if varies else "for one unit", own)
        shared = self._parts(list(filter(self._is_shared, tasks)))
        yield Stock(f"Parts shared with {self._facing}", "one set for both", shared)

    def _parts(self, tasks: Sequence[Task]) -> list[tuple[str, str, str]]:
        means = mean_quantities(self._product, tasks)
        return [
            (
                quantity(part.quantity),
                part.name + f" (mean {quantity(mean)})" * (mean != part.quantity),
                part.number,
            )
            for part in total_parts(part for task in tasks for part in task.parts)
            for mean in [means[part.key]]
        ]


@once_each
def _locations(line: Balance) -> Mapping[int, int]:
    """Position → its floor location, where fixtures make that differ."""
    standing = floor_locations(line) if line.product.fixtures else {}
    return {position: location for location, position in standing.items()}
