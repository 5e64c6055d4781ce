"""Reading the fields of a posted form."""

from collections.abc import Iterable
from types import NoneType
from typing import TypedDict, TypeVar

from flask import request

from ...domain.commands.base import Command
from ...domain.commands.table import Argument, Edit
from ...domain.errors import RefusedError
from ...domain.model.fields import TEXT_FIELDS

Word = TypeVar("Word", bound=str)

FIELD_NAMES = {"tasks": "task", "without": "task"}
"""The arguments whose fields have another name."""
_AS_TYPED = ("part", *(field.attribute for field in TEXT_FIELDS))
_BLANK = {"time": "", "side": "", "to": "", "floor": 0}
"""What a blank field means, where that is not to leave the argument out."""


class Terms(TypedDict):
    """What every write takes."""

    reason: str | None
    expected: int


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
        raise RefusedError(f"The {name} must be a whole number, not {value!r}.")
    return None if value is None else int(value)


def tasks(name: str = "task") -> list[str]:
    return [task.strip() for task in request.form.getlist(name) if task]


def form_command(edit: Edit) -> Command:
    """The command that the posted form asks for."""
    values = {each: _value(each) for each in edit.arguments}
    return edit.build(
        {
            each.name: "" if value is None and NoneType not in each.types else value
            for each, value in values.items()
            if value is not None or each.is_required
        }
    )


def _value(argument: Argument) -> object:
    name = FIELD_NAMES.get(argument.name, argument.name)
    if argument.is_list:
        return tasks(name)
    if given(name) is None or name in _AS_TYPED:
        return given(name)
    if not filled(name):
        return _BLANK.get(name)
    if bool in argument.types:
        return True  # A browser sends a checkbox only when it is ticked.
    return filled(name) if str in argument.types else whole(name)
