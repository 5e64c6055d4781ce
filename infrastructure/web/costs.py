"""No surprises: an edit is worked out first, and a costly one is shown before it is stored."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...application.editing.proposal import Outcome
from ...application.editing.settling import settle
from ...application.history.recording import WriteOptions
from ...application.history.timeline import State
from ...domain.commands.base import Command
from ...domain.commands.plan import MoveTasks
from ...domain.commands.tasks import EditTask
from ...domain.constraints.base import Problem
from ...domain.wording import count, listing
from ..documents import Document
from .fields import filled, given, terms, text
from .inquiries import inquire_other_ways
from .previews import EditPreview
from .questions import CONFIRMED, UnansweredError, is_confirmed, other_facts
from .replies import outcome_reply
from .shared import shared
from .view import View
from .wording import spell_effect, word

_FEW_MOVES = 5
"""Besides those asked for: as many as are taken in at a glance when they turn yellow."""
_FACTS_NAMED, _MOVES_NAMED, _PROBLEMS_NAMED = 8, 8, 3


class Caution(NamedTuple):
    """A reason to ask, whatever the edit costs."""

    title: str
    details: Sequence[str] = ()
    answer: str = "Store the change"


def make_edit(
    view: View, command: Command, caution: Caution | None = None, *, overwrites: bool = False
) -> Document:
    """Raises the question, if there is one that has not been answered.

    With `overwrites`, the command is weighed as a retiming is: it asks only if it is costly.
    """
    head, writing, ticket = view.workspace.state(), terms(), text("preview")
    if head.revision != writing["expected"]:
        # This refuses it, and names the change that came in between.
        return outcome_reply(view.workspace.apply(command, **writing))
    shown = shared().previews.find(ticket, head)
    if shown and given("alternatives"):
        return inquire_other_ways(view, shown, filled("reason"))
    preview = shown or _work_out(head, command)
    if not (shown or (is_confirmed() and not ticket)):
        _ask_if_need_be(view, command, preview, caution, overwrites)
    return outcome_reply(preview.store(view.workspace, writing["reason"]))


def _work_out(head: State, command: Command) -> EditPreview:
    decision, optimizer = command.decide(head.product), shared().store.services.optimizer
    return EditPreview(head, settle(head.balance, decision, "edit", optimizer), [*decision.pinned])


def _ask_if_need_be(
    view: View, command: Command, preview: EditPreview, caution: Caution | None, overwrites: bool
) -> None:
    proposal = preview.proposal
    is_retiming = (overwrites or isinstance(command, EditTask)) and proposal.critical
    is_new_takt = proposal.after.product.cycle != preview.state.product.cycle
    is_weighed = is_retiming or is_new_takt or isinstance(command, MoveTasks)
    is_costly = is_weighed and _is_costly(preview)
    is_grave = bool(_new_problems(preview)) if is_retiming else proposal.critical
    if proposal.is_empty or not (caution or is_costly or is_grave):
        return
    outcome = view.workspace.load(lambda _: proposal, WriteOptions(dry_run=True))
    title, details, answer = caution or Caution(proposal.summary)
    ticket = {"preview": shared().previews.keep(preview)}
    has_others = is_costly and not proposal.after.problems
    raise UnansweredError(
        title,
        [*details, *_spell_cost(preview, outcome)],
        {answer: CONFIRMED | ticket},
        {"Alternatives": ticket | {"alternatives": "yes"}} if has_others else {},
        needs_reason=preview.state.product.needs_reason,
    )


def _is_costly(preview: EditPreview) -> bool:
    """A worker at the empty station that tasks were dropped on is no surprise."""
    before, after, pinned = preview.state.balance, preview.proposal.after, preview.pinned
    if after.product.manual or not before.assignments:
        return False
    chosen = {station for task in pinned for station in after.assignments[task].stations}
    asked_for = sum(after.copies_at(station) for station in chosen - before.schedules.keys())
    others = sum(move.task not in pinned for move in after.moves_since(before))
    return after.workers > before.workers + asked_for or others > _FEW_MOVES


def _new_problems(preview: EditPreview) -> list[Problem]:
    known = {(each.kind, frozenset(each.tasks)) for each in preview.state.balance.problems}
    found = preview.proposal.after.problems
    return [each for each in found if (each.kind, frozenset(each.tasks)) not in known]


def _spell_cost(preview: EditPreview, outcome: Outcome) -> Iterator[str]:
    (change,), before, after = outcome.changes, outcome.before, outcome.after
    facts = other_facts(change)
    yield from facts[:_FACTS_NAMED]
    if rest := facts[_FACTS_NAMED:]:
        yield f"and {count(len(rest), 'other')}"
    if before.workers and after.workers > before.workers:
        yield f"It adds {count(after.workers - before.workers, 'worker')}."
    yield spell_effect(change)
    was, now = before.product.label, after.product.label
    if moves := [f"{task} ({was(old)} → {now(new)})" for task, old, new in outcome.moves]:
        yield f"Moved: {listing(moves, _MOVES_NAMED)}."
    for problem in _new_problems(preview)[:_PROBLEMS_NAMED]:
        yield f"Problem: {word(problem.message)}"
