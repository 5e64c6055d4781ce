"""A block of cells as one edit.

A list of edits is decided one by one on the whole product, which takes minutes for a long paste.
Here each cell goes through the same commands on its task alone, and the product is compared once.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise, zip_longest
from typing import NamedTuple

from attrs import evolve as replace
from attrs import frozen

from ....domain import events
from ....domain.commands.arguments import adopt_unit, new_task_id
from ....domain.commands.base import Decision
from ....domain.commands.precedences import Link
from ....domain.commands.tasks import EditTask
from ....domain.errors import RefusedError
from ....domain.model.precedence import find_loop
from ....domain.model.product import Arc, Product
from ....domain.model.task import Task
from ....domain.text import natural
from ....domain.wording import count, listing, name_tasks, shorten
from ...importers.meanings import is_summary, is_total
from ...importers.tables.references import TaskIds
from ..fields import entry_field
from .cells import CellReader
from .model_times import SKIPS, model_time, skipped, with_usual_time, without_repeats

# As many changes as a line of the history can spell out.
_SPELLED = 3


class CellError(RefusedError):
    """A refusal that one cell is to blame for."""

    row: int
    column: str


class _BlockRow(NamedTuple):
    """A row of the block."""

    at: int
    place: str
    """For a message."""
    task: str
    texts: Mapping[str, str]
    """By column: those that differ from what the table shows."""
    skips: Sequence[str] = ()
    """The models' columns whose cells were pasted blank."""
    is_timed_by_models: bool = False
    """Whether it has a time for every model, and none of its own."""


@frozen
class EditCells:
    """The rows go to `tasks`, one each, and any further ones become new tasks."""

    readers: Sequence[CellReader]
    rows: Sequence[Sequence[str | None]]
    """None leaves a cell alone."""
    tasks: Sequence[str]
    first_row: int | None = None
    """Of a paste: the number that its first row of cells has in what was copied."""
    reserved: Sequence[str] = ()
    """Ids that a new task is not given unasked."""

    def decide(self, product: Product) -> Decision:
        rows = [*self._read(product)]
        added = [row for row in rows if row.task not in product.tasks]
        wanted = product
        if added and not product.tasks:
            with self._blaming(added[0], "time"):
                wanted = adopt_unit(product, self._time(added[0]))
        notices: list[str] = []
        edited = {row.task: self._edited(wanted, row, notices) for row in rows}
        order = (*product.order, *(row.task for row in added))
        wanted = self._linked(replace(wanted, tasks={**product.tasks, **edited}, order=order), rows)
        changes = events.differences(product, wanted)
        if numbered := [row.task for row in added if self.first_row and "id" not in row.texts]:
            notices.append(f"New tasks were numbered: {listing(numbered)}.")
        kept = [row for row in rows if row.task in product.tasks and row.texts]
        return Decision(
            _summary(product, wanted, changes),
            changes,
            notices=notices[-_SPELLED:],
            critical=any(key not in ("name", "description") for e in kept for key in e.texts),
        )

    def blanks(self, product: Product) -> list[str]:
        """The blank cells that take a task from a model."""
        models, tasks = self._models(product), product.tasks
        return [
            f"task {row.task} under {models[key]}"
            for row in self._read(product)
            for key in row.skips
            if row.task not in tasks or model_time(tasks[row.task], models[key])
        ]

    def _read(self, product: Product) -> Iterator[_BlockRow]:
        keys = [reader.column.key for reader in self.readers]
        block = [
            {key: text.strip() for key, text in zip(keys, cells, strict=True) if text is not None}
            for cells in self.rows
        ]
        taken = dict(product.tasks)
        free = _free_ids([*taken, *self.reserved, *(texts.get("id", "") for texts in block)])
        for at, (texts, task) in enumerate(zip_longest(block, self.tasks[: len(block)])):
            where = f"Row {self.first_row + at} of the paste" if self.first_row else ""
            if task is not None:
                place = f"{where}, for task {task}" if where else f"Task {task}"
                row = self._with_models(_BlockRow(at, place, task, texts), product)
                yield self._old_row(row, product)
            elif any(texts.values()) or not self.first_row:
                row = _BlockRow(at, where or "New task", texts.get("id") or next(free), texts)
                row = self._with_models(row, product, is_new=True)
                row = row._replace(texts={key: text for key, text in row.texts.items() if text})
                self._check_new(row, Product(tasks=taken), product)
                taken[row.task] = Task(row.task, 0)
                yield row

    def _with_models(self, row: _BlockRow, product: Product, is_new: bool = False) -> _BlockRow:
        if not (keys := self._models(product)):
            return row
        skips = []
        if self.first_row:
            with self._blaming(row, next(iter(keys))):
                skips = skipped(row.texts, keys, None if is_new else product.task(row.task))
        texts = {**row.texts, **dict.fromkeys(skips, SKIPS)}
        is_whole = all(map(texts.get, keys)) and not texts.get("time")
        if is_timed := is_whole and (is_new or bool(self.first_row)):
            texts.pop("time", None)
        return row._replace(texts=texts, skips=skips, is_timed_by_models=is_timed)

    def _old_row(self, row: _BlockRow, product: Product) -> _BlockRow:
        """A time may be shown rounded, so a cell that is as it was shown is no edit."""
        task = product.task(row.task)
        shown = {reader.column.key: reader.column.text(task) for reader in self.readers}
        usual = product.format(task.time)
        if self.first_row and row.texts.get("time", usual) == usual:
            # A model with no time of its own shows the task's, and is copied so.
            shown |= {k: usual for k in self._models(product) if row.texts.get(k) and not shown[k]}
        texts = {key: text for key, text in row.texts.items() if text != shown[key].strip()}
        if "id" in texts:
            with self._blaming(row, "id"):
                raise RefusedError(
                    f"{shorten(texts['id'], 40)!r} is not that task's id, and an id cannot change. "
                    "To add tasks, paste on the last row."
                )
        return row._replace(texts=texts)

    def _check_new(self, row: _BlockRow, so_far: Product, product: Product) -> None:
        with self._blaming(row, "id"):
            if row.task in so_far.tasks and row.task not in product.tasks:
                raise RefusedError(f"An earlier row is task {row.task} too.")
            new_task_id(so_far, row.task)
            label = row.texts.get("id") or row.texts.get("name", "")
            if self.first_row and (is_total(label) or is_summary(label)):
                raise RefusedError(f"{label!r} looks like a sum. Copy the tasks without it.")
        if not row.is_timed_by_models:
            with self._blaming(row, "time"):
                self._time(row)

    def _time(self, row: _BlockRow) -> str:
        """That of a new task, or else of one of its models."""
        if row.is_timed_by_models:
            readers = (each for each in self.readers if each.column.holds == "times")
            times = (each.model_time(row.texts[each.column.key]) for each in readers)
            return next((time for time in times if time != SKIPS), SKIPS)
        if "time" not in row.texts:
            raise RefusedError("A new task needs a time. Write 0 for one that takes none.")
        return str(self._reader("time").argument(row.texts["time"])["time"])

    def _edited(self, product: Product, row: _BlockRow, notices: list[str]) -> Task:
        task = product.tasks.get(row.task) or Task(row.task, 0)
        alone = Product(product.unit, {task.id: task}, (task.id,), models=product.models)
        for key, text in row.texts.items():
            if key in ("id", "predecessors"):
                continue
            with self._blaming(row, key):
                reader = self._reader(key)
                if not reader.column.is_typed:
                    raise RefusedError(
                        "This column cannot be typed in. Copy the header too, and the cells go to "
                        "the columns that it names."
                    )
                decision = EditTask(task.id, **reader.argument(text)).decide(alone)
            alone = events.evolve(alone, decision.events)
            if not any(each.column.holds == "times" for each in self.readers):
                notices += [f"Task {task.id}: {notice}" for notice in decision.notices]
        old, task, models = task, alone.tasks[task.id], self._models(product)
        retimed = [model for key, model in models.items() if key in row.texts]
        if row.is_timed_by_models and any(
            model_time(task, model) != model_time(old, model) for model in retimed
        ):
            return with_usual_time(task, models.values())
        return without_repeats(task, retimed) if retimed and self.first_row else task

    def _linked(self, product: Product, rows: Sequence[_BlockRow]) -> Product:
        """Only the network that all rows give together must be free of loops."""
        listed = {row.task: row for row in rows if "predecessors" in row.texts}
        if not listed:
            return product
        ids, arcs = TaskIds(product.tasks), {a for a in product.precedences if a[1] not in listed}
        for task, row in listed.items():
            with self._blaming(row, "predecessors"):
                arcs.update((before, task) for before in ids.several(row.texts["predecessors"]))
        if loop := find_loop(arcs):
            fresh = [arc for arc in pairwise(loop) if arc not in product.precedences]
            # Most links point back up the list, so the one that points furthest down is suspect.
            closing: Arc = max(fresh, key=lambda arc: product.rank[arc[0]] - product.rank[arc[1]])
            with self._blaming(listed[closing[1]], "predecessors"):
                Link(*closing).decide(replace(product, precedences=frozenset(arcs - {closing})))
        return replace(product, precedences=frozenset(arcs))

    def _models(self, product: Product) -> dict[str, str]:
        """The key of each model's column, and the model. Those of the block come first."""
        models = {entry_field("times", name): name for name in product.mix.names if name}
        return {e.column.key: "" for e in self.readers if e.column.key in models} | models

    def _reader(self, key: str) -> CellReader:
        return next(reader for reader in self.readers if reader.column.key == key)

    @contextmanager
    def _blaming(self, row: _BlockRow, key: str) -> Iterator[None]:
        try:
            yield
        except RefusedError as error:
            titles = (each.column.title for each in self.readers if each.column.key == key)
            cell = ", under ".join([row.place, *titles])
            blamed = CellError(f"{cell}: ", error.message)
            blamed.row, blamed.column = row.at, key
            raise blamed from error


def _free_ids(taken: Sequence[str]) -> Iterator[str]:
    """They go on from the last numbered id: `OP08`, `OP09`; and in tens where all are tens."""
    numbered = [found for task in taken if (found := re.fullmatch(r"(.*?)([0-9]{1,9})", task))]
    last = max(numbered, key=lambda found: natural(found[0]), default=None)
    stem, digits = last.groups() if last else ("", "0")
    step = 10 if numbered and all(found[2].endswith("0") for found in numbered) else 1
    number, used = int(digits), set(taken)
    while True:
        number += step
        if (task := f"{stem}{number:0{len(digits)}}") not in used:
            yield task


def _summary(old: Product, new: Product, changes: Sequence[events.Event]) -> str:
    added = new.order[len(old.order) :]
    if not added and len(changes) <= _SPELLED:
        return "; ".join(shorten(words, 120) for words in events.describe(changes, new.unit))
    relinked = {after for _, after in old.precedences ^ new.precedences}
    edited = [t for t in old.order if t in relinked or old.tasks[t] != new.tasks[t]]
    phrases = [
        f"{verb} {name_tasks(tasks) if len(tasks) <= _SPELLED else count(len(tasks), 'task')}"
        for verb, tasks in (("edit", edited), ("add", added))
        if tasks
    ]
    summary = ", and ".join(phrases)
    return summary[:1].upper() + summary[1:]
