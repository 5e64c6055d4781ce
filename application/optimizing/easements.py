"""The single changes to a design that make its line easier to balance."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from ...domain.commands.table import EDITS
from ...domain.constraints.base import Constraint
from ...domain.constraints.registry import constraints_of
from ...domain.events import Event
from ...domain.events.tasks import PrecedenceRemoved, TaskSideChanged
from ...domain.model.product import Product
from ...domain.model.statistics import product_statistics
from ...domain.model.task import SIDE_NAMES, Task
from ...domain.model.times import TICKS, exact_text

# A stopwatch is no finer than a thousandth of a cycle, so neither is a suggestion.
_GRAINS_IN_A_CYCLE = 1000


class Easement(NamedTuple):
    key: str
    """It names the change from one run to the next: `cycle`, `time:79`, `link:3>9`, `side:14` or
    `rule:2`."""
    kind: Literal["cycle", "time", "precedence", "side", "constraint"]
    summary: str
    edit: Mapping[str, object]
    """As `apply` takes it."""
    events: Sequence[Event]
    size: int = 0
    """The ticks by which a time changes."""


def grain_of(product: Product) -> int:
    """The step in which times are changed: a round number, and no finer than the product's own."""
    # A mean falls between the steps of the times, so there the stopwatch alone decides.
    own = 0 if product.varies else product.time_step
    grain, finest = TICKS[product.unit] * 1000, (product.cycle or 0) // _GRAINS_IN_A_CYCLE
    while grain % 10 == 0 and grain > own and grain // 10 >= finest:
        grain //= 10
    return grain


def longer_cycle(product: Product, cycle: int) -> Easement:
    old = product.cycle or 1
    summary = (
        f"Lengthen the cycle time from {product.spell(old, cycle)} to {product.spell(cycle)} "
        f"(+{cycle / old - 1:.1%})"
    )
    edit = {"edit": "SetLine", "cycle": exact_text(cycle, product.unit)}
    return Easement("cycle", "cycle", summary, edit, _events(product, edit), cycle - old)


def shortest_time(task: Task) -> int:
    """Among the models that have the task."""
    return min(filter(None, (task.time, *task.times.values())), default=0)


def shorter_task(product: Product, task: Task, cut: int) -> Easement:
    def less(time: int) -> str:
        return exact_text(time and time - cut, product.unit)

    edit: dict[str, object] = {"edit": "EditTask", "task": task.id, "time": less(task.time)}
    if task.times:
        edit["times"] = {model: less(time) for model, time in task.times.items()}
    result = "in every model" if task.times else f"to {product.spell(task.time - cut)}"
    summary = f"Shorten task {_titled(task)} by {product.spell(cut)}, {result}"
    return Easement(f"time:{task.id}", "time", summary, edit, _events(product, edit), cut)


def dropped_precedences(product: Product) -> Iterator[Easement]:
    implied = set(product_statistics(product).redundant)
    for before in product.order:
        for after in product.successors[before]:
            if (before, after) not in implied:
                yield Easement(
                    f"link:{before}>{after}",
                    "precedence",
                    f"Drop the precedence {before} → {after}",
                    {"edit": "Unlink", "before": before, "after": after},
                    [PrecedenceRemoved(before, after)],
                )


def freed_sides(product: Product) -> Iterator[Easement]:
    for task in map(product.tasks.__getitem__, product.order if product.sides == 2 else ()):
        if task.side != "E" and task.id not in product.locks:
            was = "by both workers" if task.side == "B" else f"on the {SIDE_NAMES[task.side]}"
            yield Easement(
                f"side:{task.id}",
                "side",
                f"Let task {_titled(task)} be done on either side, and not {was}",
                {"edit": "EditTask", "task": task.id, "side": "E"},
                [TaskSideChanged(task.id, task.side, "E")],
            )


def lifted_constraints(product: Product) -> Iterator[Easement]:
    for number, each in enumerate(constraints_of(product), 1):
        edit, summary = _lifting(each), f"Remove {each.name(product)}"
        yield Easement(f"rule:{number}", "constraint", summary, edit, _events(product, edit))


def _lifting(constraint: Constraint) -> dict[str, object]:
    if not constraint.terms:
        return {"edit": "SetLine", constraint.attribute: 0}
    edit, terms = EDITS[constraint.removal or "SetLimit"], constraint.plain(lambda _: None)
    # An edit that sets a value removes it when given none.
    names = [each.name for each in edit.arguments if each.name in terms and each.name != "most"]
    return {"edit": edit.name} | {name: terms[name] for name in names}


def _events(product: Product, edit: Mapping[str, object]) -> Sequence[Event]:
    """What the edit itself gives, so that a line found for these is a line for the edit."""
    arguments = {name: value for name, value in edit.items() if name != "edit"}
    return EDITS[str(edit["edit"])].build(arguments).decide(product).events


def _titled(task: Task) -> str:
    return f"{task.id} ({task.name})" if task.name else task.id
