"""Sorting tasks' time into categories: by its value, its needs or an attribute.

Each category has a letter as well as a colour, so that no reader depends on the colour.
"""

from collections import Counter
from collections.abc import Iterable
from string import ascii_uppercase
from typing import NamedTuple

from ...domain.errors import RefusedError
from ...domain.model.amounts import spell_amount
from ...domain.model.fields import attribute_names
from ...domain.model.product import Product
from ...domain.model.task import Task
from ...domain.model.value import VALUE_CLASSES, value_shares
from ...domain.text import isolate, natural
from ...domain.wording import count, listing, shorten
from .caching import once_each
from .lettering import wrap_name

BY_VALUE, BY_NEEDS = "value", "needs"
_LONGEST_NAME = 200
"""In pixels, so that three entries fit in a row of the key."""
HUES = 9
"""As in the stylesheet. Readers cannot tell more apart, so the smallest of more are pooled."""


class Category(NamedTuple):
    name: str
    letter: str
    style: str
    """Its class in the stylesheet."""

    def spell(self, share: float) -> str:
        return spell_portion(self.name, share)


class Colouring:
    def __init__(self, product: Product, attribute: str | None) -> None:
        """With no `attribute`, by value."""
        self.attribute, self._product = attribute, product
        self._blank = Category(f"No {attribute}" if attribute else "Unclassed", "?", "unclassed")
        self._of: dict[str, Category] = (
            _by_attribute(product, attribute)
            if attribute
            else {
                name: Category(name.capitalize(), name[0].upper(), name) for name in VALUE_CLASSES
            }
        )
        self._order = list(dict.fromkeys([*self._of.values(), self._blank]))

    def split(self, task: Task) -> dict[Category, float]:
        """The share of the task's time that is in each category."""
        if self.attribute is None and task.value:
            return {self._of[name]: share for name, share in value_shares(task.value).items()}
        if self.attribute and (words := _held(task, self.attribute)):
            return {self._of[words]: 1}
        return {self._blank: 1}

    def describe(self, task: Task) -> list[str]:
        """For a tooltip, which names the needs anyway."""
        if self.attribute == BY_NEEDS and BY_NEEDS not in task.attributes:
            return []
        if self.attribute and self.attribute in task.attributes:
            words = spell_amount(task.attributes[self.attribute])
            return [f"{isolate(self.attribute)}: {isolate(words)}"]
        split = self.split(task)
        return [each.spell(share) if share < 1 else each.name for each, share in split.items()]

    def shares(self, tasks: Iterable[Task], model: str | None = None) -> dict[Category, float]:
        """Of the tasks' time, in the order of the key. A category that has none is left out."""
        times = dict.fromkeys(self._order, 0.0)
        for task in tasks:
            time = time_in(self._product, task, model)
            for category, share in self.split(task).items():
                times[category] += share * time
        total = sum(times.values())
        return {category: time / total for category, time in times.items() if time}

    def line_shares(self, model: str | None = None) -> dict[Category, float]:
        """Of all the work, in which a task that takes both sides counts twice."""
        tasks = self._product.tasks.values()
        twice = [task for task in tasks if task.side == "B" and self._product.sides == 2]
        return self.shares([*tasks, *twice], model)


def spell_portion(name: str, share: float) -> str:
    """For a key or a tooltip."""
    return f"{isolate(wrap_name(name, _LONGEST_NAME, 1)[0], name)}: {share:.0%}"


def time_in(product: Product, task: Task, model: str | None) -> int:
    """In one model, with the option fitted; or else on average."""
    return product.load(task) if model is None else task.times.get(model, task.time)


def colour_choices(product: Product) -> list[str]:
    """`value` and `needs`, if any task has them; and each attribute that holds text."""
    return list(_choices(product))


def is_classed(product: Product) -> bool:
    return product.has_details and any(task.value for task in product.tasks.values())


def find_colouring(product: Product, colour_by: str) -> Colouring:
    """In any case. A numeric attribute is not offered, but will do: zones are often numbered."""
    return Colouring(product, _attribute(product, colour_by))


@once_each
def _choices(product: Product) -> tuple[str, ...]:
    tasks = product.tasks.values() if product.has_details else ()
    texts = {name for t in tasks for name, held in t.attributes.items() if isinstance(held, str)}
    own = [BY_VALUE] * is_classed(product) + [BY_NEEDS] * any(task.needs for task in tasks)
    return tuple(dict.fromkeys(own + sorted(texts, key=natural)))


def _attribute(product: Product, colour_by: str) -> str | None:
    names: dict[str, str | None] = {name: name for name in attribute_names(product)}
    if is_classed(product):
        names[BY_VALUE] = None
    if product.needing:
        names[BY_NEEDS] = BY_NEEDS
    for name in (colour_by, *names):
        if name in names and name.casefold() == colour_by.strip().casefold():
            return names[name]
    if colour_by.strip().casefold() == BY_VALUE:
        fault = "No task is classed as value-adding, necessary or waste."
    else:
        fault = f"No task has an attribute {shorten(colour_by, 40)!r}."
    choices = colour_choices(product)
    advice = f"The choices are {listing(choices)}." if choices else "There is nothing to colour by."
    raise RefusedError(f"{fault} {advice}")


def _held(task: Task, attribute: str) -> str:
    if attribute in task.attributes:
        return spell_amount(task.attributes[attribute])
    return " + ".join(task.needs) if attribute == BY_NEEDS else ""


def _by_attribute(product: Product, attribute: str) -> dict[str, Category]:
    loads: Counter[str] = Counter()
    for task in product.tasks.values():
        if words := _held(task, attribute):
            loads[words] += product.load(task)
    names = sorted(loads, key=natural)
    largest = set(sorted(names, key=lambda name: -loads[name])[:HUES])
    found: dict[str, Category] = {}
    for name in filter(largest.__contains__, names):
        # Its initial; or, as with "Zone A" and "Zone B", that of its last word.
        initials = (word[0] for word in name.upper().split()[::-1])
        is_shared = sum(other[0].upper() == name[0].upper() for other in largest) > 1
        letters = [*(initials if is_shared else ()), *name.upper(), *ascii_uppercase]
        taken = {each.letter for each in found.values()}
        letter = next(each for each in letters if each.isalpha() and each not in taken)
        found[name] = Category(name, letter, f"hue-{len(found) + 1}")
    pooled = Category(count(len(names) - len(found), "other"), "+", "pooled")
    return found | {name: pooled for name in names if name not in found}
