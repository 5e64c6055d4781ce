"""Named revisions."""

import re
from collections.abc import Iterator
from math import inf

from ...domain.errors import RefusedError
from ...domain.hints import Remedy, joined
from ...domain.history.change import Change, Version
from ...domain.text import check_label
from ..editing.proposal import Proposal
from ..errors import DamagedError
from .timeline import State, Timeline

DATE_LIKE = re.compile(r"[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}($|[Tt ][0-9])")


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


def as_issued(timeline: Timeline, state: State) -> tuple[Change, tuple[str, ...]]:
    """The change whose revision and digest a state is printed with, and the versions that name it.

    Saving a version makes a revision but no new state, so that prints as the revision it names.
    """
    saves = set(timeline.journal.revisions(timeline.name, "version"))
    first = state.revision
    while first in saves:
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
    for _, version in saved_versions(timeline):
        if version.name == name:
            raise RefusedError(
                f"Version {name} already names revision {version.revision}, and a version cannot "
                "be moved. Choose another name."
            )
    if named.balance.problems and not allow_problems:
        problems = joined(" ", (problem.message for problem in named.balance.problems[:3]))
        raise RefusedError("The line has problems. ", problems, " ", Remedy.ALLOW_PROBLEMS())
    return Proposal(
        "version",
        f"Save revision {named.revision} as version {name}",
        (),
        head.balance,
        version=Version(name, named.revision, tuple(named.balance.assignments.values())),
        stacks=(head.change.next_undo, head.change.next_redo),
    )
