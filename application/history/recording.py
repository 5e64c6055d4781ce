"""The one path by which every change reaches the store."""

import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from random import random
from typing import NamedTuple

from ...domain.errors import RefusedError
from ...domain.hints import Option, Remedy
from ...domain.history.change import Change, Effect
from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ...domain.text import check_label, check_text
from ..editing.proposal import Outcome, Proposal, find_moves
from ..errors import ReasonNeededError, RoleNeededError, StaleError
from ..ports import Receipt, Services
from .timeline import State, Timeline

_PATIENCE_SECONDS = 60
"""Long enough to outlast a burst of other writers, and short enough for a person to wait."""


class WriteOptions(NamedTuple):
    """What every write takes. `Workspace` explains them."""

    reason: str | None = None
    expected: int | None = None
    dry_run: bool = False


def record(
    services: Services,
    timeline: Timeline,
    decide: Callable[[State], Proposal | Sequence[Proposal]],
    options: WriteOptions,
) -> Outcome:
    """Decide on the latest state and store the result.

    If another writer gets in first, decide again; but an edit that names the revision which its
    author was looking at is refused instead.
    """
    with nullcontext() if options.dry_run else timeline.turns.taking():
        return _race(services, timeline, decide, options)


def _race(
    services: Services,
    timeline: Timeline,
    decide: Callable[[State], Proposal | Sequence[Proposal]],
    options: WriteOptions,
) -> Outcome:
    give_up, pause = time.monotonic() + _PATIENCE_SECONDS, 0.005
    while True:
        head = timeline.state()
        check_expected(head, options.expected)
        decided = decide(head)
        try:
            return _store(services, timeline, head, decided, options)
        except StaleError:
            if time.monotonic() > give_up:
                raise
        time.sleep(random() * pause)
        pause = min(pause * 2, 0.2)


def check_expected(head: State, expected: int | None) -> None:
    if expected not in (None, head.revision):
        raise StaleError(
            f"{head.name} has changed since revision {expected}: {head.change.author} "
            f"made revision {head.revision} ({head.change.summary}). Nothing was stored. "
            "Look at it, then try again."
        )


def check_reason(name: str, product: Product, reason: str | None) -> None:
    if product.needs_reason and not (reason or "").strip():
        raise ReasonNeededError(
            f"Every edit to {name} needs a reason. Give one with ", Option("reason"), "."
        )


def check_product_name(name: str) -> str:
    name = check_label(name, "product name")
    if "@" in name:
        raise RefusedError(f"A product name cannot hold '@', which marks a revision: {name!r}.")
    return name


def free_name(wanted: str, taken: Sequence[str]) -> str:
    """The name, or else the first of `name-2`, `name-3` and so on that no product has."""
    names = wanted, *(f"{wanted}-{number}" for number in range(2, len(taken) + 2))
    return next(name for name in names if name not in taken)


def begin(
    services: Services, name: str, first: Proposal | Sequence[Proposal], options: WriteOptions
) -> Outcome:
    """Store a new product's first change, or its first few."""
    if name not in services.journal.products():
        with suppress(StaleError):
            return _store(services, Timeline(services.journal, name), None, first, options)
    raise RefusedError(f"The store already has a product named {name}. Choose another name.")


def _store(
    services: Services,
    timeline: Timeline,
    head: State | None,
    decided: Proposal | Sequence[Proposal],
    options: WriteOptions,
) -> Outcome:
    proposals = [decided] if isinstance(decided, Proposal) else decided
    reason = check_text(options.reason or "", "reason").strip() or None
    before = line = head.balance if head else balance(Product())
    last = head.change if head else None
    changes = []
    for proposal in proposals:
        if last is None or not proposal.is_empty:
            if line.product.archived and proposal.after.product.archived:
                raise RefusedError(
                    f"{timeline.name} is archived. ", Remedy.UNARCHIVE(timeline.name)
                )
            _check_role(services, line.product, proposal.after.product)
            if proposal.events and not options.dry_run:
                check_reason(timeline.name, line.product, reason)
            last = _change(services, timeline.name, last, line, proposal, reason)
            if proposal.critical and not options.dry_run:
                services.confirm(last)
            changes.append(last)
            line = proposal.after
    notices = tuple(notice for proposal in proposals for notice in proposal.notices)
    revision = last.revision if last else 0
    notes = tuple(note for proposal in proposals for note in proposal.notes)
    outcome = Outcome(revision, tuple(changes), before, line, (), options.dry_run, notes=notes)
    outcome = outcome.telling(*notices)
    return outcome if options.dry_run else _append(services, timeline, head, outcome)


def _append(
    services: Services, timeline: Timeline, head: State | None, outcome: Outcome
) -> Outcome:
    if services.append_once:
        stored = len(outcome.changes)
        receipt = Receipt(timeline.name, outcome.revision, stored, outcome.messages, outcome.notes)
        changes = services.append_once(outcome.changes, receipt)
    else:
        changes = services.journal.append(outcome.changes) if outcome.changes else []
    if changes:
        timeline.advance(head, changes, outcome.after)
    return outcome._replace(changes=tuple(changes))


def _check_role(services: Services, before: Product, after: Product) -> None:
    """Here and not at a server's routes, since an undo, a revert or an import can do this too."""
    rules = {(product.archived, product.needs_reason) for product in (before, after)}
    if services.authenticated and len(rules) > 1:
        user = services.journal.accounts().roster().get(services.author.casefold())
        if not (user and user.may("approver")):
            raise RoleNeededError(
                "It takes an approver to archive a product, bring it back, or say whether its "
                "edits need reasons. Nothing was stored."
            )


def _change(
    services: Services,
    name: str,
    last: Change | None,
    before: Balance,
    proposal: Proposal,
    reason: str | None,
) -> Change:
    revision = last.revision + 1 if last else 1
    next_undo, next_redo = proposal.stacks or (revision, 0)
    after, now = proposal.after, services.clock()
    moves = find_moves(before, after, proposal.events if proposal.kind == "import" else ())
    change = Change(
        product=name,
        revision=revision,
        kind=proposal.kind,
        # Writers' clocks differ, and `--at DATE` needs a history that runs forwards.
        time=max(now, last.time) if last else now,
        author=services.author,
        summary=proposal.summary,
        effect=Effect(before.stations, after.stations, len(moves)),
        unit=after.product.unit,
        reason=reason,
        events=tuple(proposal.events),
        target=proposal.target,
        origin=proposal.origin,
        authenticated=services.authenticated,
        next_undo=next_undo,
        next_redo=next_redo,
        previous=last.digest if last else "",
        files=proposal.files,
        reading=proposal.reading,
        workers=(before.workers, after.workers) if before.copies or after.copies else None,
    )
    return proposal.finish(change) if proposal.finish else change
