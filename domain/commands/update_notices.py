"""What an update changes, takes away and leaves alone, in words."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from ..constraints.registry import constraints_of
from ..events import Event
from ..events.line import OPTIONAL_EVENT_TYPES
from ..events.models import ModelChanged, ModelTimeChanged, TaskRateChanged
from ..events.tasks import (
    PartChanged,
    PrecedenceAdded,
    PrecedenceRemoved,
    TaskRemoved,
    TaskTimeChanged,
)
from ..model.fields import TEXT_FIELDS, used_details
from ..model.product import Arc, Product
from ..model.settings import used_settings
from ..text import natural
from ..wording import count, listing, name_tasks


def is_critical(event: Event) -> bool:
    if isinstance(event, TaskRemoved | TaskTimeChanged | PrecedenceAdded | PrecedenceRemoved):
        return True
    if isinstance(event, ModelTimeChanged | TaskRateChanged):
        return True
    return getattr(event, "new", True) in (None, "")


def losses(old: Product, new: Product, events: Sequence[Event]) -> Iterator[str]:
    if removed := [task for task in old.tasks.values() if task.id not in new.tasks]:
        names = (f"{task.id} ({task.name[:40]})" if task.name else task.id for task in removed)
        yield f"Removes {count(len(removed), 'task')}: {listing(names, 50)}."
        held = {task for each in constraints_of(old) for task in each.task_ids}
        if freed := [task.id for task in removed if task.id in held]:
            yield f"No constraint holds {name_tasks(freed)} any longer."
    if arcs := old.precedences - new.precedences:
        yield f"Removes {count(len(arcs), 'precedence')}: {spell_arcs(arcs)}."
    if parts := [e for e in events if isinstance(e, PartChanged) and e.new is None]:
        yield f"Removes {listing(f'{event.old} from task {event.task}' for event in parts)}."
    for text in TEXT_FIELDS:
        kept = (task for task in new.tasks.values() if task.id in old.tasks)
        if blank := [t.id for t in kept if text.of(old.tasks[t.id]) and not text.of(t)]:
            yield f"Removes the {text.attribute} of {name_tasks(blank)}."
    yield from _lost_details(old, new)


def spell_arcs(arcs: Collection[Arc]) -> str:
    return listing(f"{before} → {after}" for before, after in sorted(arcs))


def tally(old: Product, new: Product, events: Sequence[Event]) -> str:
    kinds = Counter(map(type, events))
    changed = sum(old.tasks.get(task.id, task) != task for task in new.tasks.values())
    counts = [
        (len(new.tasks.keys() - old.tasks.keys()), "task", "added"),
        (changed, "task", "changed"),
        (kinds[TaskRemoved], "task", "removed"),
        (kinds[PrecedenceAdded], "precedence", "added"),
        (kinds[PrecedenceRemoved], "precedence", "removed"),
    ]
    phrases = [f"{count(number, noun)} {verb}" for number, noun, verb in counts if number]
    if kinds[ModelChanged]:
        phrases.append("the models changed")
    has_later = any(kinds[kind] for kind in OPTIONAL_EVENT_TYPES)
    if has_later or (old.cycle, old.sides, old.floor) != (new.cycle, new.sides, new.floor):
        phrases.append("the line's settings changed")
    return ", ".join(phrases) or "no differences"


def _lost_details(old: Product, new: Product) -> Iterator[str]:
    if models := sorted(old.models.keys() - new.models.keys(), key=natural):
        yield f"Removes the model{'s' * (len(models) > 1)} {listing(models)}."
    pairs = [(old.tasks[task], new.tasks[task]) for task in new.order if task in old.tasks]
    losers: dict[str, list[str]] = {}
    for field in used_details(old):
        for before, after in pairs:
            was, now = getattr(before, field.attribute), getattr(after, field.attribute)
            if wording := _ENTRIES.get(field.attribute):
                lost = [wording.format(entry) for entry in was if entry not in now]
            else:
                lost = [f"the {field.attribute} of"] * (field.is_set(before) > field.is_set(after))
            for what in lost:
                losers.setdefault(what, []).append(after.id)
    yield from (f"Removes {what} {name_tasks(tasks)}." for what, tasks in losers.items())
    for noun in ("station", "fixture"):
        names, kept = (getattr(product, f"{noun}_names") for product in (old, new))
        if gone := [names[at] for at in sorted(names) if at not in kept]:
            yield f"Removes the {noun} name{'s' * (len(gone) > 1)} {listing(gone)}."
    if reset := [each.title for each in used_settings(old) if not each.is_used(new)]:
        yield f"Clears the setting{'s' * (len(reset) > 1)} {listing(map(repr, reset))}."
    if old.most_equipment and not new.most_equipment:
        yield "Removes the rule on the most kinds of equipment at a station."


_ENTRIES = {
    "times": "the time for model {} from",
    "needs": "the need for {} from",
    "attributes": "the attribute {} from",
}


def kept_details(product: Product, read: Product, given: Collection[str]) -> Iterator[str]:
    """`product` is the updated one."""
    unstated = [field.given for field in used_details(product) if field.given not in given]
    unstated += ["models"] * (bool(product.models) and "models" not in given)
    if unstated:
        yield f"The file states no {listing(unstated)}, so the product's are kept."
    if "manual" in given and read.manual != product.manual:
        whose, other = ("file's", "product's") if read.manual else ("product's", "file's")
        yield f"The {whose} line is manual and the {other} is not. An update does not change that."
    if "fixture_names" in given and (spare := read.fixture_names.keys() - product.fixtures.keys()):
        names = listing(read.fixture_names[at] for at in sorted(spare))
        yield f"The product has no fixture where the file has {names}."
