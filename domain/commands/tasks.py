"""Adding, editing and removing tasks and their parts."""

from collections.abc import Sequence
from decimal import Decimal

from attrs import asdict, evolve, field, frozen

from ..constraints.registry import without_tasks
from ..errors import RefusedError
from ..events import describe, differences
from ..hints import Remedy
from ..model.fields import parse_fields
from ..model.precedence import reachable
from ..model.product import MAX_TASKS, Product
from ..model.task import Part, Task, parse_quantity
from ..model.times import TimeInput
from ..text import check_label, check_text
from ..wording import listing, shorten
from .arguments import adopt_unit, task_ids
from .base import Decision


@frozen
class AddTask:
    """Add a task at the end of the list. `after` names its predecessors."""

    task: str
    time: TimeInput
    name: str = ""
    description: str = ""
    side: str = "E"
    after: Sequence[str] = field(default=(), converter=task_ids)

    def decide(self, product: Product) -> Decision:
        task_id = check_label(self.task, "task id")
        if task_id in product.tasks:
            raise RefusedError(f"Task {task_id} already exists. ", Remedy.EDIT_TASK(task_id))
        if len(product.tasks) >= MAX_TASKS:
            raise RefusedError(f"A product holds at most {MAX_TASKS:,} tasks.")
        timed = adopt_unit(product, self.time)
        task = Task(task_id, **parse_fields(asdict(self), timed.unit))
        arcs = {(product.task(before).id, task_id) for before in self.after}
        wanted = evolve(
            _with_task(timed, task),
            order=(*product.order, task_id),
            precedences=product.precedences | arcs,
        )
        return Decision(
            f"Add task {task_id} ({timed.spell(task.time)})", differences(product, wanted)
        )


@frozen
class EditTask:
    """Change a task. Fields left as None keep their value."""

    task: str
    time: TimeInput | None = None
    name: str | None = None
    description: str | None = None
    side: str | None = None

    def decide(self, product: Product) -> Decision:
        old = product.task(self.task)
        stated = {name: value for name, value in asdict(self).items() if value is not None}
        task = evolve(old, **parse_fields(stated, product.unit))
        events = differences(product, _with_task(product, task))
        summary = "; ".join(shorten(words, 120) for words in describe(events, product.unit))
        return Decision(summary, events, critical=task.time != old.time)


@frozen
class RemoveTask:
    """Remove a task, keeping the order that it implied between its neighbours."""

    task: str

    def decide(self, product: Product) -> Decision:
        task = product.task(self.task).id
        rest = without_tasks(product, {task})
        bridges = _bridges(rest, product.predecessors[task], product.successors[task])
        wanted = evolve(rest, precedences=rest.precedences.union(bridges))
        notices = []
        if bridges:
            arcs = listing(f"{before} → {after}" for before, after in bridges)
            notices.append(f"The order that task {task} implied is kept: added {arcs}.")
        events = differences(product, wanted)
        return Decision(f"Remove task {task}", events, notices=notices, critical=True)


@frozen
class AddPart:
    """Add a part to a task, or set its quantity if the task has it already."""

    task: str
    name: str
    number: str = ""
    quantity: str | int | float | Decimal = 1

    def decide(self, product: Product) -> Decision:
        task = product.task(self.task)
        part = Part(
            check_label(self.name, "part's name"),
            check_text(self.number, "stock number").strip(),
            parse_quantity(self.quantity),
        )
        namesakes = [other for other in task.parts if other.name == part.name]
        if not part.number and len(namesakes) == 1:
            part = evolve(part, number=namesakes[0].number)
        parts = [*(other for other in task.parts if other.key != part.key), part]
        events = differences(product, _with_task(product, evolve(task, parts=parts)))
        return Decision(f"Task {task.id} uses {part}", events)


@frozen
class RemovePart:
    """Remove a part from a task."""

    task: str
    part: str
    """A name, a stock number, or both as `name (number)`."""

    def decide(self, product: Product) -> Decision:
        task = product.task(self.task)
        found = [part for part in task.parts if self.part == part.label] or [
            part for part in task.parts if self.part in part.key
        ]
        if len(found) != 1:
            labels = listing(repr(part.label) for part in found or task.parts) or "none"
            fault = "more than one" if found else "no"
            raise RefusedError(f"Task {task.id} has {fault} part {self.part!r}. It has {labels}.")
        parts = [part for part in task.parts if part != found[0]]
        events = differences(product, _with_task(product, evolve(task, parts=parts)))
        return Decision(f"Remove part {found[0].label} from task {task.id}", events, critical=True)


def _with_task(product: Product, task: Task) -> Product:
    return evolve(product, tasks={**product.tasks, task.id: task})


def _bridges(rest: Product, before: Sequence[str], after: Sequence[str]) -> list[tuple[str, str]]:
    """The fewest arcs that keep every task of `before` ahead of every task of `after`."""
    ancestors, descendants = reachable(rest.predecessors, before), reachable(rest.successors, after)
    arcs = []
    for first in before:
        if first not in ancestors:
            implied = descendants | reachable(rest.successors, [first])
            arcs += [(first, second) for second in after if second not in implied]
    return arcs
