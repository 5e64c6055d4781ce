"""The log, blame, and the result of `verify`."""

from typing import TYPE_CHECKING

from ...application.history.instants import spell_instant
from ...domain.history.accounts import fingerprint
from ...domain.history.change import Change
from ...domain.wording import count, shorten
from ..terminal import one_line, say, say_table
from ..wording import word

if TYPE_CHECKING:
    from ...application.history.blame import Attribution
    from ...application.history.log import Entry
    from ...application.history.verification import Audit

_DETAILS_SHOWN = 6
"""Enough for most edits in full, while an import does not fill the screen."""


def show_entry(entry: "Entry", task: str | None, in_full: bool) -> None:
    change = entry.change
    fate = entry.fate and f"  ({entry.fate})"
    heading = f"{change.revision}  {spell_instant(change.time)}  {change.who}"
    say(f"{heading}  {change.digest[:12]}{fate}", bold=True)
    lines = [change.summary]
    if change.reason:
        lines.append(f"Reason: {change.reason}")
    lines += [f"SHA-256 of {name}: {sha256}" for name, sha256 in change.files]
    details = entry.details(task, arrangement=in_full or task is not None)
    details = [f"- {words}" for words in details if words not in change.summary]
    if not in_full and len(details) > _DETAILS_SHOWN:
        details[_DETAILS_SHOWN - 1 :] = [f"- and {len(details) - _DETAILS_SHOWN + 1} more (--full)"]
    if change.alters_line:
        details.append(f"{change.line_size}; {count(change.effect.tasks_moved, 'task')} moved")
    say("".join(f"    {one_line(line)}\n" for line in lines + details))


def show_blame(found: "list[Attribution]", task: str) -> None:
    def row(what: str, change: Change, means: str = "") -> tuple[object, ...]:
        when = spell_instant(change.time)
        return shorten(what, 60), change.revision, when, change.who, change.reason, means

    rows = []
    for each in found:
        rows.append(
            row(each.what.removeprefix(f"Task {task}: "), each.change, shorten(each.means, 60))
        )
        if each.original:
            rows.append(row(f"  made in {each.original.product}", each.original))
    say_table(("What", "Revision", "When", "Who", "Why", "Through"), rows, " >")


def show_audit(audit: "Audit") -> None:
    for each in audit.products:
        if each.faults:
            say(f"{each.product}: FAILED", bold=True, colour="red")
            say("\n".join(f"  {word(fault.message)}" for fault in each.faults))
            say(f"  Intact from the start: {count(each.revisions, 'revision')}.")
        else:
            checked = f"{count(each.versions, 'version')} and {count(each.snapshots, 'snapshot')}"
            revisions = count(each.revisions, "revision")
            say(f"{each.product}: {revisions} intact, with {checked}", bold=True)
        if each.digest:
            say(f"  Digest of revision {each.revisions}: {each.digest}")
        for change in each.approvals:
            assert change.approval
            version, meaning = one_line(change.approval.version), one_line(change.approval.meaning)
            say(f"  Version {version} is signed by {change.author}, {spell_instant(change.time)}")
            say(f"    {meaning}. Key {fingerprint(change.approval.key)}")
        if each.matched:
            say(f"  The digest given is that of revision {each.matched}.")
    if audit.accounts:
        _show_keys(audit)
    for fault in audit.store_faults:
        say(f"FAILED: {word(fault)}", bold=True, colour="red")
    if audit.unknown_digest:
        heading = f"NOT FOUND: no intact revision has the digest {audit.unknown_digest}"
        say(heading, bold=True, colour="yellow")
        say("  Check that it is typed correctly, and that it is from a product listed above.")
        say(
            "  If both hold, the history has been damaged, cut off or rewritten since it was noted."
        )


def _show_keys(audit: "Audit") -> None:
    say(f"Accounts: {count(len(audit.accounts), 'change')} intact", bold=True)
    say(f"  Digest: {audit.accounts[-1].digest}")
    rows = (
        (f"  {each.user}", fingerprint(each.key), each.time and spell_instant(each.time), each.who)
        for each in audit.accounts
        if each.key
    )
    say_table(("  User", "Key", "Made", "By"), rows)
