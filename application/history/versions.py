"""Named revisions."""

import re
from collections.abc import Callable, Iterator
from math import inf

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.hints import Remedy, joined
from ...domain.history.change import RECORD_KINDS, Change, Kind, Version
from ...domain.text import check_label
from ...domain.wording import listing
from ..editing.proposal import Proposal
from ..errors import DamagedError
from .timeline import State, Timeline

DATE_LIKE = re.compile(r"[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}($|[Tt ][0-9])")
RELEASED = "released"


def saved_versions(
    timeline: Timeline, since: int = 0, reading: float = inf
) -> Iterator[tuple[Change, Version]]:
    """Each version with the change that saved it, oldest first.

    Damage after the revision that one is `reading` is passed over, so that it stays readable.
    """
    for revision in timeline.journal.revisions(timeline.name, "version"):
        try:
            if revision > since and (change := timeline.change(revision)).version:
                yield change, change.version
        except DamagedError:
            if revision <= reading:
                raise


def find_version(timeline: Timeline, name: str) -> tuple[Change, Version]:
    saved = list(saved_versions(timeline))
    for change, version in saved:
        if version.name == name:
            return change, version
    names = listing(version.name for _, version in saved) or "none"
    raise RefusedError(f"{timeline.name} has no version {name!r}. It has {names}.")


def as_issued(timeline: Timeline, state: State) -> tuple[Change, tuple[str, ...]]:
    """The change whose revision and digest a state is printed with, and the versions that name it.

    Saving, approving or releasing a version makes a revision but no new state, so that prints as
    the revision that the version names.
    """
    records, first = set(timeline.revisions(*RECORD_KINDS)), state.revision
    while first in records:
        first -= 1
    found = [version for _, version in saved_versions(timeline, first, state.revision)]
    named = max((v.revision for v in found if first <= v.revision <= state.revision), default=0)
    names = tuple(version.name for version in found if version.revision == named)
    return timeline.change(named) if named else state.change, names


def save_version(
    timeline: Timeline, head: State, named: State, name: str, allow_problems: bool
) -> Proposal:
    name = check_label(name, "version name")
    if re.fullmatch("-?[0-9]+|head|.*@.*", name.lower()) or DATE_LIKE.match(name):
        raise RefusedError(
            f"The name {name!r} would be read as a revision, a date or a product. "
            f"Try one such as {'v' + name.replace('@', '-')!r}."
        )
    if name.partition(":")[0] == RELEASED and timeline.revisions("release"):
        raise RefusedError(f"The name {name!r} would be read as the version in force.")
    for _, version in saved_versions(timeline):
        if version.name == name:
            raise RefusedError(
                f"Version {name} already names revision {version.revision}, and a version cannot "
                "be moved. Choose another name."
            )
    if named.balance.problems and not allow_problems:
        problems = joined(" ", (problem.message for problem in named.balance.problems[:3]))
        raise RefusedError("The line has problems. ", problems, " ", Remedy.ALLOW_PROBLEMS())
    new = Version(name, named.revision, tuple(named.balance.assignments.values()))
    summary = f"Save revision {named.revision} as version {name}"
    return as_record("version", summary, head, lambda change: evolve(change, version=new))


def as_record(
    kind: Kind, summary: str, head: State, finish: Callable[[Change], Change]
) -> Proposal:
    """A change that alters no fact, and that undo and redo pass over."""
    stacks = head.change.next_undo, head.change.next_redo
    return Proposal(kind, summary, (), head.balance, stacks=stacks, finish=finish)
