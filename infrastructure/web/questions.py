"""Asking the user before going on. The page sends the same form again, with the answer added."""

from collections.abc import Mapping, Sequence

from flask import request

from ...domain.events import describe_facts
from ...domain.history.change import Change
from ...domain.wording import count
from ..documents import Document
from .wording import spell_effect

# As many as the terminal shows when it asks the same question.
_DETAILS_SHOWN = 20
CONFIRMED = {"confirmed": "yes"}


class UnansweredError(Exception):
    """`answers` gives each button's label, and the fields that it adds to the form."""

    def __init__(
        self, title: str, details: Sequence[str], answers: Mapping[str, Mapping[str, str]]
    ) -> None:
        super().__init__(title)
        shown = list(details)
        if len(shown) > _DETAILS_SHOWN + 1:
            shown[_DETAILS_SHOWN:-1] = [f"and {count(len(shown) - _DETAILS_SHOWN - 1, 'other')}"]
        self.document: Document = {
            "title": title,
            "details": shown,
            "answers": [{"label": label, "fields": fields} for label, fields in answers.items()],
        }


def is_confirmed() -> bool:
    return "confirmed" in request.form


def confirm_change(change: Change) -> None:
    """The store calls this with each change that deletes or overwrites measured data."""
    if not is_confirmed():
        details = [w for w in describe_facts(change.events, change.unit) if w != change.summary]
        raise UnansweredError(
            change.summary, [*details, spell_effect(change)], {"Store the change": CONFIRMED}
        )
