"""The fields of a task, but for its id and its parts. Readers, writers and cards iterate over them.

A new field needs a line in `NOTE_FIELDS` or `DETAIL_FIELDS`, an attribute of `Task`, an event with
its stored form, and an argument of `AddTask` and `EditTask`.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, NamedTuple

from ..text import check_label, check_text, natural
from .amounts import parse_attribute, parse_share, plain_number, spell_amount, spell_share
from .product import Product
from .task import Task, parse_side
from .times import Unit, parse_time, spell_time
from .value import parse_value, spell_value

_BLANK = Task("", 0)


class TaskField(NamedTuple):
    attribute: str
    """Of `Task`. It is also the key in JSON, the option, and the role of a column."""
    title: str
    given: str
    """The word that says that a file states it."""
    holds: Literal["text", "time", "side", "times", "share", "words", "attributes", "value"] = (
        "text"
    )
    help: str = ""
    format_version: int = 1
    """The first version of the JSON and xlsx exports that can hold it."""

    @property
    def is_mapping(self) -> bool:
        """Whether it holds an entry for each of some names, and each is a fact of its own."""
        return self.holds in ("times", "attributes")

    def parse(self, given: Any, unit: Unit | None) -> Any:
        """From text; from a list for `words`; from a mapping for `times` and `attributes`."""
        match self.holds:
            case "time":
                return parse_time(given, unit, self.attribute)
            case "side":
                return parse_side(given)
            case "share":
                return parse_share(given, self.attribute)
            case "words":
                return tuple(sorted({check_label(word, "kind of equipment") for word in given}))
            case "value":
                return parse_value(given)
            case "times":
                return {model: parse_time(time, unit) for model, time in given.items()}
            case "attributes":
                named = {check_label(name, "attribute's name"): v for name, v in given.items()}
                return {n: parse_attribute(v, n) for n, v in named.items() if str(v).strip()}
            case "text":
                return check_text(given, self.attribute)

    def of(self, task: Task, time: Callable[[int], object] = int) -> Any:
        """Its value as JSON holds it, with `time` to write a time."""
        value = getattr(task, self.attribute)
        match self.holds:
            case "time":
                return None if value is None else time(value)
            case "times":
                return {model: time(value[model]) for model in sorted(value, key=natural)}
            case "attributes":
                return {name: plain_number(value[name]) for name in sorted(value, key=natural)}
            case "share":
                return plain_number(value)
            case "words":
                return list(value)
            case "value" if len(value) > 1:
                return {name: plain_number(amount) for name, amount in value.items()}
            case "value":
                return spell_value(value) or None
        return value

    def spell(self, task: Task, unit: Unit | None) -> str:
        """For a sentence. Empty if the task has none."""
        if self.format_version > 1 and not self.is_set(task):
            return ""
        return self.spell_value(getattr(task, self.attribute), unit)

    def spell_value(self, value: Any, unit: Unit | None) -> str:
        match self.holds:
            case "time":
                return "" if value is None else spell_time(value, unit)
            case "share":
                return spell_share(value)
            case "words":
                return ", ".join(value)
            case "value":
                return spell_value(value)
            case "times" | "attributes":
                names = sorted(value, key=natural)
                if self.holds == "times":
                    return ", ".join(f"{name} {spell_time(value[name], unit)}" for name in names)
                return ", ".join(f"{name}={spell_amount(value[name])}" for name in names)
        return f'"{value}"' if value and self.holds == "text" else str(value)

    def is_set(self, task: Task) -> bool:
        return bool(getattr(task, self.attribute) != getattr(_BLANK, self.attribute))

    def is_used(self, product: Product) -> bool:
        return any(map(self.is_set, product.tasks.values()))


MAIN_FIELDS = (
    TaskField("name", "Name", "names", help="A short name."),
    TaskField("time", "Time", "times", "time"),
    TaskField("side", "Side", "sides", "side"),
)
"""These come first in a table, and have places of their own on a card."""
NOTE_FIELDS = (TaskField("description", "Description", "descriptions", help="Of any length."),)
"""Texts that come last in a table, and are paragraphs on a card."""
DETAIL_FIELDS = (
    TaskField("times", "Times by model", "model times", "times", "0 skips the task.", 2),
    TaskField("rate", "Rate", "rates", "share", "The share of units that need the task.", 2),
    TaskField("spread", "Spread", "spreads", "time", "The standard deviation of its time.", 2),
    TaskField("needs", "Needs", "needs", "words", "Kinds of equipment or skill.", 2),
    TaskField("value", "Value", "value", "value", "value-adding, necessary, waste, or a split.", 2),
    TaskField("attributes", "Attributes", "attributes", "attributes", "Text or numbers.", 2),
)
"""A plain line has none of these, and shows none."""
TASK_FIELDS = MAIN_FIELDS + NOTE_FIELDS + DETAIL_FIELDS
TEXT_FIELDS = tuple(field for field in TASK_FIELDS if field.holds == "text")
GIVEN = {field.attribute: field.given for field in TASK_FIELDS} | {"parts": "parts"}
"""Attribute of `Task` → the word that says that a file states it."""


def parse_fields(texts: Mapping[str, object], unit: Unit | None) -> dict[str, Any]:
    """The values of those fields that are among `texts`."""
    stated = (field for field in TASK_FIELDS if field.attribute in texts)
    return {field.attribute: field.parse(texts[field.attribute], unit) for field in stated}


def field_values(
    task: Task, fields: Iterable[TaskField], time: Callable[[int], object]
) -> dict[str, Any]:
    return {field.attribute: field.of(task, time) for field in fields}


def exported_notes(product: Product) -> list[TaskField]:
    """Those that get a key or a column. Those of the first format get one even if empty."""
    return [field for field in NOTE_FIELDS if field.format_version == 1 or field.is_used(product)]


def used_details(product: Product) -> list[TaskField]:
    return [field for field in DETAIL_FIELDS if product.has_details and field.is_used(product)]


def attribute_names(product: Product) -> list[str]:
    tasks = product.tasks.values() if product.has_details else ()
    return sorted({name for task in tasks for name in task.attributes}, key=natural)


def notes(task: Task) -> list[str]:
    """The paragraphs of its card. Only the description goes without a title."""
    return [
        text if field.attribute == "description" else f"{field.title}: {text}"
        for field in NOTE_FIELDS
        if (text := field.of(task))
    ]
