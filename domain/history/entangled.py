"""Facts that stand or fall together in a merge, though each side changed different ones.

`model.soundness` lists what may not come of joining them. Here each such case is a conflict, so
that preferring a side settles it.
"""

from collections.abc import Collection, Iterator
from itertools import chain
from typing import NamedTuple

from attrs import evolve as replace

from ..events import Event, differences, evolve, invert
from ..model.product import Product
from ..model.soundness import uncountable
from ..text import natural
from ..wording import listing
from .conflict import Conflict


class _Knot(NamedTuple):
    subject: str
    kinds: tuple[str, ...]
    """Of the facts that it ties: `model`, a task's `times`, and so on."""
    keys: Collection[object]
    """Their models, attributes or places."""

    def among(self, old: Product, new: Product) -> tuple[Event, ...]:
        """With an event for each time and attribute of an added task too."""
        added = (task for task in new.order if task not in old.tasks)
        bare = {task: replace(new.tasks[task], times={}, attributes={}) for task in added}
        start = replace(old, tasks={**old.tasks, **bare}, order=(*old.order, *bare))
        return tuple(
            event
            for event in differences(start, new)
            if len(fact := event.fact[2:] or event.fact) == 2
            if fact[0] in self.kinds and fact[1] in self.keys
        )


def disentangle(
    base: Product, ours: Product, theirs: Product, merged: Product
) -> tuple[Product, tuple[Conflict, ...]]:
    """Each knot keeps our values. That can tie another, as when names were passed along."""
    conflicts = []
    knots = [*_model_knots(base, ours, theirs, merged), *_fixture_knots(base, ours, theirs)]
    while knot := next(chain(knots[:1], _unsound(ours, merged)), None):
        del knots[:1]
        conflicts.append(Conflict(knot.subject, knot.among(base, ours), knot.among(base, theirs)))
        merged = evolve(merged, invert(knot.among(ours, merged)))
    return merged, tuple(conflicts)


def _model_knots(base: Product, ours: Product, theirs: Product, merged: Product) -> Iterator[_Knot]:
    """A renamed model looks like one removed and one added, so those are tied together."""
    kinds, sides = ("model", "times"), (ours, theirs)
    own, other = (side.models.keys() - base.models.keys() for side in sides)
    for model in sorted(base.models.keys() - (ours.models.keys() & theirs.models), key=natural):
        keeper = next((side for side in sides if model in side.models), None)
        if keeper is None:
            if own != other:
                subject = f"Each removed or renamed model {model} in its own way"
                yield _Knot(subject, kinds, own ^ other)
            continue
        heirs = other - own if keeper is ours else own - other
        if _is_used(model, base, keeper, merged, bool(heirs)):
            fate = f"replaced by {listing(sorted(heirs, key=natural))}" if heirs else "removed"
            subject = f"Model {model} is {fate} on one side and used on the other"
            yield _Knot(subject, kinds, {model, *heirs})
    for model in sorted(own - other, key=natural):
        if twins := {each for each in other if each.casefold() == model.casefold()}:
            yield _Knot(f"Each added its own model {model}", kinds, {model, *twins})


def _is_used(model: str, base: Product, side: Product, merged: Product, has_heir: bool) -> bool:
    """Dropping a task's own time is no use of a model that goes, but an heir would keep it."""
    for task in side.tasks.values():
        before = base.tasks[task.id].times.get(model) if task.id in base.tasks else None
        time, kept = task.times.get(model), merged.tasks.get(task.id)
        if (time != before and (has_heir or time is not None)) or (kept and model in kept.times):
            return True
    return side.models[model] != base.models[model]


def _fixture_knots(base: Product, ours: Product, theirs: Product) -> Iterator[_Knot]:
    for namer, mover in (ours, theirs), (theirs, ours):
        for at, name in sorted(namer.fixture_names.items()):
            is_gone = at in base.fixtures and at not in mover.fixtures
            if is_gone and name != base.fixture_names.get(at):
                tasks = {*base.fixtures[at]}
                targets = (to for to, group in mover.fixtures.items() if tasks & {*group})
                subject = f"The fixture at {at} is named on one side and gone on the other"
                yield _Knot(subject, ("fixture", "fixture-name"), {at, *targets})


def _unsound(ours: Product, merged: Product) -> Iterator[_Knot]:
    """Only those that taking our values would change, so that settling them comes to an end."""
    return (knot for knot in _contradictions(merged, ours) if knot.among(ours, merged))


def _contradictions(merged: Product, ours: Product) -> Iterator[_Knot]:
    if merged.models and not any(merged.models.values()):
        # Times are at stake only where a model is missing on one side.
        kinds = ("model",) if merged.models.keys() == ours.models.keys() else ("model", "times")
        yield _Knot(
            "Together they leave no model any demand", kinds, {*merged.models, *ours.models}
        )
    timed = {model for task in merged.tasks.values() for model in task.times}
    for model in sorted(timed - merged.models.keys()):
        yield _Knot(f"Model {model} would be gone, and still timed", ("model", "times"), {model})
    for noun, names in ("station", merged.station_names), ("fixture", merged.fixture_names):
        seen: dict[str, object] = {}
        for at, name in sorted(names.items()):
            if (other := seen.setdefault(name.casefold(), at)) != at:
                yield _Knot(f"Two {noun}s would be named {name}", (f"{noun}-name",), {at, other})
    for name in sorted(merged.caps):
        if uncountable(merged, name):
            subject = f"The cap on {name} would meet a value that is no number of 0 or more"
            yield _Knot(subject, ("cap", "attributes"), {name})
