"""Reading the fields of a posted form. One that is not sent leaves its fact alone."""

import csv
from collections.abc import Collection, Iterable
from io import StringIO
from types import NoneType
from typing import TypedDict, TypeVar
from urllib.parse import quote, unquote

from flask import request

from ...domain.commands.base import Command
from ...domain.commands.table import Argument, Edit
from ...domain.errors import RefusedError
from ...domain.model.fields import TEXT_FIELDS

Word = TypeVar("Word", bound=str)

FIELD_NAMES = {"tasks": "task", "without": "task"}
"""The arguments whose fields have another name."""
_AS_TYPED = ("part", *(field.attribute for field in TEXT_FIELDS))
_TYPED_LISTS = ("needs", "stations")
"""Typed into one field, with commas. A list of tasks has a field for each."""
_BLANK = {
    **dict.fromkeys(("time", "side", "to", "spread", "value", "rename", "before"), ""),
    **dict.fromkeys(("rate", "peak", "uptime"), "100%"),
    **dict.fromkeys(("floor", "most_equipment", "worker_worth"), 0),
}
"""What a blank field means, where that is not to leave the argument out."""


class Terms(TypedDict):
    """What every write takes."""

    reason: str | None
    expected: int | None


def terms() -> Terms:
    expected = whole("expected")
    if expected is None:
        raise RefusedError("An edit must name the revision that it was made on. Reload the page.")
    return {"reason": filled("reason"), "expected": expected}


def text(name: str) -> str:
    return given(name) or ""


def given(name: str) -> str | None:
    """None if the field was not sent, which for an edit means that it keeps its value."""
    value = request.form.get(name)
    # Browsers send every line break as CR LF.
    return value and value.replace("\r\n", "\n")


def filled(name: str) -> str | None:
    return text(name).strip() or None


def one_of(name: str, words: Iterable[Word]) -> Word | None:
    return next((word for word in words if word == text(name)), None)


def whole(name: str) -> int | None:
    value = filled(name)
    if value is not None and not (value.isdecimal() and len(value) < 16):
        raise RefusedError(f"The {name.replace('_', ' ')} must be a whole number, not {value!r}.")
    return None if value is None else int(value)


def tasks(name: str = "task") -> list[str]:
    return [task.strip() for task in request.form.getlist(name) if task]


def entry_field(argument: str, name: str) -> str:
    """The field for one entry of a mapping. Not every character survives in a field's name."""
    return f"{argument}.{quote(name, safe='')}"


def typed_list(words: Iterable[str]) -> str:
    """As it is typed into one field. A word with a comma of its own is quoted."""

    def cell(word: str) -> str:
        return '"{}"'.format(word.replace('"', '""')) if "," in word or word[0] == '"' else word

    return ", ".join(map(cell, words))


def form_command(edit: Edit, ignoring: Collection[str] = ()) -> Command:
    """The command that the posted form asks for."""
    values = {each: _value(each) for each in edit.arguments if each.name not in ignoring}
    return edit.build(
        {
            each.name: _nothing(each) if value is None else value
            for each, value in values.items()
            if value is not None or each.is_required
        }
    )


def _nothing(argument: Argument) -> object:
    if NoneType in argument.types:
        return None
    return [] if argument.is_list else {} if argument.entry else ""


def _value(argument: Argument) -> object:
    name = FIELD_NAMES.get(argument.name, argument.name)
    if argument.entry:
        return _entries(name, None if NoneType in argument.entry.types else "") or None
    if given(name) is None or name in _AS_TYPED:
        return given(name)
    if argument.is_list:
        return listed_words(text(name), name) if name in _TYPED_LISTS else tasks(name)
    if not filled(name):
        return _BLANK.get(name)
    if bool in argument.types:
        return {"on": True, "off": False}.get(text(name), text(name))
    return filled(name) if str in argument.types else whole(name)


def listed_words(typed: str, name: str) -> list[str]:
    """As `typed_list` writes them."""
    try:
        rows = list(csv.reader(StringIO(typed, newline=""), skipinitialspace=True))
    except csv.Error:
        raise RefusedError(f"The list of {name} is too long.") from None
    return [word.strip() for row in rows for word in row if word.strip()]


def _entries(argument: str, blank: str | None) -> dict[str, str | None]:
    """Each has an `entry_field`. A new one has two: `ARGUMENT-name` and `ARGUMENT-value`."""
    found = {
        unquote(field.removeprefix(f"{argument}.")): filled(field) or blank
        for field in request.form
        if field.startswith(f"{argument}.")
    }
    name, value = filled(f"{argument}-name"), filled(f"{argument}-value")
    if bool(name) != bool(value):
        raise RefusedError(f"To add to the {argument}, give both a name and a value.")
    return found | ({name: value} if name else {})
