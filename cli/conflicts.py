"""Settling the conflicts of a merge or a revert: by options, or one by one at a terminal."""

import sys
from collections.abc import Callable

import click

from ..application.editing.proposal import Outcome
from ..application.history.conflicts import ConflictError, Settlement, spell_conflict
from .options import Callback, combine, gathered, pairs
from .session import Session
from .terminal import is_terminal, notice

_SIDES = click.Choice(["ours", "theirs"])


def conflict_options(meaning: str) -> Callable[[Callback], Callback]:
    """They reach the command as `choices`."""
    return combine(
        click.option("--prefer", type=_SIDES, help=f"Settle conflicts: {meaning}"),
        click.option(
            "--settle",
            metavar="KEY=SIDE",
            multiple=True,
            callback=pairs,
            help="Settle the conflict that was listed with this key, for ours or theirs. "
            "Repeat it for more; --prefer settles the rest.",
        ),
        gathered("choices", Settlement, *Settlement._fields),
    )


def settling(session: Session, choices: Settlement, attempt: Callable[..., Outcome]) -> Outcome:
    """If no option settles them, a person at a terminal is asked about each."""
    try:
        return attempt(**choices._asdict())
    except ConflictError as error:
        if choices.settle or session.assume_yes or not is_terminal(sys.stdin):
            raise
        sentences, details = error.conflicts, error.details
    answers = {}
    for number, (sentence, detail) in enumerate(zip(sentences, details, strict=True), 1):
        notice(spell_conflict(sentence, detail))
        question = f"Conflict {number} of {len(details)}. Keep"
        answers[detail.key] = click.prompt(question, type=_SIDES, err=True)
    return attempt(settle=answers)
