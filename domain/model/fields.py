"""The fields of a task, but for its id and its parts. Readers, writers and cards iterate over them.

A new text field needs a line in `NOTE_FIELDS`, an attribute of `Task`, an event with its stored
form, and an argument of `AddTask` and `EditTask`.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, NamedTuple

from ..text import check_text
from .product import Product
from .task import Task, parse_side
from .times import Unit, parse_time, spell_time


class TaskField(NamedTuple):
    attribute: str
    """Of `Task`. It is also the key in JSON, the option, and the role of a column."""
    title: str
    given: str
    """The word that says that a file states it."""
    holds: Literal["text", "time", "side"] = "text"
    help: str = ""
    format_version: int = 1
    """The first version of the JSON and xlsx exports that can hold it."""

    def parse(self, text: Any, unit: Unit | None) -> Any:
        if self.holds == "time":
            return parse_time(text, unit)
        return parse_side(text) if self.holds == "side" else check_text(text, self.attribute)

    def of(self, task: Task, time: Callable[[int], object] = int) -> Any:
        """Its value, with `time` to write a time."""
        value = getattr(task, self.attribute)
        return time(value) if self.holds == "time" else value

    def spell(self, task: Task, unit: Unit | None) -> str:
        """For a sentence. Empty if the task has none."""
        words: str = self.of(task, lambda ticks: spell_time(ticks, unit))
        return f'"{words}"' if words and self.holds == "text" else words

    def is_used(self, product: Product) -> bool:
        return any(map(self.of, product.tasks.values()))


MAIN_FIELDS = (
    TaskField("name", "Name", "names", help="A short name."),
    TaskField("time", "Time", "times", "time"),
    TaskField("side", "Side", "sides", "side"),
)
"""These come first in a table, and have places of their own on a card."""
NOTE_FIELDS = (TaskField("description", "Description", "descriptions", help="Of any length."),)
"""Texts that come last in a table, and are paragraphs on a card."""
TASK_FIELDS = MAIN_FIELDS + NOTE_FIELDS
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


def notes(task: Task) -> list[str]:
    """The paragraphs of its card. Only the description goes without a title."""
    return [
        text if field.attribute == "description" else f"{field.title}: {text}"
        for field in NOTE_FIELDS
        if (text := field.of(task))
    ]
