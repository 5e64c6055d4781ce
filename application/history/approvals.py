"""Signing a version, and checking the signatures."""

import json
from collections.abc import Callable, Iterator, Sequence

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.hints import Remedy
from ...domain.history.accounts import AccountChange, roster_after
from ...domain.history.change import Approval, Change
from ...domain.text import check_label
from ..accounts import Accounts
from ..editing.proposal import Proposal
from ..ports import Keyring, Services
from .timeline import State, Timeline
from .versions import as_record, find_version, saved_versions


def approving(
    services: Services, timeline: Timeline, name: str, password: str, meaning: str
) -> Callable[[State], Proposal]:
    """Checks the approver, who is the author. The password is tried once, however often a write
    has to be decided again."""
    saving, version = find_version(timeline, name)
    accounts, meaning = Accounts(services), check_label(meaning, "meaning")
    if not (log := accounts.log()):
        raise RefusedError(
            "An approval is signed by a user, and the store has none. ", Remedy.ADD_USER()
        )
    user = roster_after({}, log).get(services.author.casefold())
    if not (user and user.may("approver")):
        fault = "no user" if not user else "disabled" if user.disabled else f"only {user.role}"
        raise RefusedError(f"It takes an approver to approve, and {services.author} is {fault}.")
    if saving.author.casefold() == user.name.casefold():
        raise RefusedError(f"{user.name} saved version {name}, so someone else must approve it.")
    sign, digest = accounts.signer(user, password), timeline.change(version.revision).digest
    approval = Approval(name, version.revision, digest, meaning, user.key, len(log), log[-1].digest)

    def signed(change: Change) -> Change:
        change = evolve(change, author=user.name, authenticated=True, approval=approval)
        return evolve(change, approval=approval._replace(signature=sign(statement(change))))

    def decide(head: State) -> Proposal:
        for change, given in approvals(timeline):
            if (given.version, given.meaning, change.author) == (name, meaning, user.name):
                raise RefusedError(f"{user.name} gave that approval in revision {change.revision}.")
        return as_record("approval", f"Approve version {name}: {meaning}", head, signed)

    return decide


def approvals(timeline: Timeline) -> Iterator[tuple[Change, Approval]]:
    """Oldest first."""
    changes = map(timeline.change, timeline.journal.revisions(timeline.name, "approval"))
    return ((change, change.approval) for change in changes if change.approval)


def statement(change: Change) -> bytes:
    """What an approver signs. Signatures are checked against it for ever, so it never changes."""
    assert change.approval
    version, revision, digest, meaning, _, _, accounts, _ = change.approval
    words = ["Linewright approval 1", change.product, version, revision, digest, meaning]
    words += [change.author, change.time.isoformat(), change.previous, accounts]
    return json.dumps(words, separators=(",", ":")).encode()


def approval_fault(
    timeline: Timeline, change: Change, accounts: Sequence[AccountChange], keyring: Keyring
) -> str | None:
    """Why an approval is not to be trusted, if it is not."""
    approval = change.approval
    assert approval
    earlier = (
        pair for pair in saved_versions(timeline, reading=0) if pair[0].revision < change.revision
    )
    if not (found := next((pair for pair in earlier if pair[1].name == approval.version), None)):
        return "is of a version that is gone"
    saving, version = found
    if (version.revision, timeline.change(version.revision).digest) != approval[1:3]:
        return "was given for another history, so the version has been rewritten"
    if not keyring.has_signed(approval.key, statement(change), approval.signature):
        return "has a signature that does not match, so it or the history before it was rewritten"
    then = accounts[: approval.accounts_revision]
    if not then or then[-1].digest != approval.accounts_digest:
        return "rests on a history of accounts that is now missing or different"
    user = roster_after({}, then).get(change.author.casefold())
    if not (user and user.key == approval.key and user.may("approver")):
        return f"is not signed with the key of an approver named {change.author}"
    if saving.author.casefold() == change.author.casefold():
        return "is by the one who saved the version"
    return None
