"""Asking the user before going on. The page sends the same form again, with the answer added."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from flask import request

from ...domain.events import describe_facts
from ...domain.history.change import Change
from ...domain.wording import count
from ..documents import Document
from .wording import spell_effect

# As many as the terminal shows when it asks the same question.
_DETAILS_SHOWN = 20
CONFIRMED = {"confirmed": "yes"}
Answers: TypeAlias = Mapping[str, Mapping[str, str]]


class UnansweredError(Exception):
    """`answers` gives each button's label, and the fields that it adds to the form. So does
    `asides`, for those that store nothing."""

    def __init__(
        self,
        title: str,
        details: Sequence[str],
        answers: Answers,
        asides: Answers | None = None,
        *,
        needs_reason: bool = False,
    ) -> None:
        super().__init__(title)
        shown = [*details, *["Every edit to this product needs a reason."] * needs_reason]
        if len(shown) > _DETAILS_SHOWN + 1:
            shown[_DETAILS_SHOWN:-1] = [f"and {count(len(shown) - _DETAILS_SHOWN - 1, 'other')}"]
        self.document: Document = {
            "title": title,
            "details": shown,
            "answers": _buttons(answers),
            "asides": _buttons(asides or {}),
            "needs_reason": needs_reason,
        }


def _buttons(answers: Answers) -> list[Document]:
    return [{"label": label, "fields": fields} for label, fields in answers.items()]


def is_confirmed() -> bool:
    return "confirmed" in request.form


def confirm_change(change: Change) -> None:
    """The store calls this with each change that deletes or overwrites measured data."""
    if not is_confirmed():
        details = [*other_facts(change), spell_effect(change)]
        raise UnansweredError(change.summary, details, {"Store the change": CONFIRMED})


def other_facts(change: Change) -> list[str]:
    """What it changes that its summary does not say."""
    return [each for each in describe_facts(change.events, change.unit) if each != change.summary]
