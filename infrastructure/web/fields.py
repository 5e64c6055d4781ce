"""Reading the fields of a posted form."""

from collections.abc import Iterable
from typing import TypedDict, TypeVar

from flask import request

from ...domain.errors import RefusedError

Word = TypeVar("Word", bound=str)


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
    return [task for task in request.form.getlist(name) if task]
