"""Conflicts as a user meets them: who did what on each side, and which side is chosen."""

from collections.abc import Mapping, Sequence
from hashlib import sha256
from typing import NamedTuple, get_args

from ...domain.errors import RefusedError
from ...domain.hints import joined
from ...domain.history.change import Change
from ...domain.history.merge import Preference
from ...domain.wording import count, listing
from .instants import spell_instant

# About a screenful. `ConflictError.details` has them all.
_CONFLICTS_SHOWN = 30
_CHANGES_SHOWN = 3


class ConflictSide(NamedTuple):
    """What one side of a conflict did."""

    name: str
    values: tuple[str, ...]
    """In plain words, each with the old and the new."""
    changes: tuple[Change, ...]
    """Those that gave it these values, newest first. For a revert, the one that it takes back."""


class ConflictDetail(NamedTuple):
    """One conflict, with all that it takes to choose."""

    key: str
    """Its number, and a mark of the whole list, so that it fits no other list of conflicts."""
    subject: str
    ours: ConflictSide
    theirs: ConflictSide


class ConflictError(RefusedError):
    """A merge or revert that needs to be told which side to prefer."""

    def __init__(
        self,
        action: str,
        conflicts: Sequence[str],
        advice: str,
        in_the_way: Sequence[str] = (),
        details: Sequence[ConflictDetail] = (),
    ) -> None:
        self.heading = f"Cannot {action}: {count(len(conflicts), 'conflict')}."
        self.conflicts = tuple(conflicts)
        self.in_the_way = tuple(in_the_way)
        """The later changes that a revert would override."""
        self.details = tuple(details)
        """One for each of `conflicts`."""
        lines = [*map(spell_conflict, conflicts[:_CONFLICTS_SHOWN], details)]
        if len(conflicts) > _CONFLICTS_SHOWN:
            lines.append(f"- and {len(conflicts) - _CONFLICTS_SHOWN} more")
        super().__init__(joined("\n", [self.heading, *lines, advice]))


class Settlement(NamedTuple):
    """How a user settles conflicts: some by their keys, and the rest for one side."""

    settle: Mapping[str, Preference] | None = None
    prefer: Preference | None = None

    def sides(self, details: Sequence[ConflictDetail]) -> list[Preference]:
        """Of the conflicts that are settled."""
        chosen = ((self.settle or {}).get(each.key, self.prefer) for each in details)
        return [side for side in chosen if side]

    def strays(self, details: Sequence[ConflictDetail]) -> str:
        """A sentence on the keys that none of these conflicts has, if there are any."""
        keys = {each.key for each in details}
        unknown = [str(key) for key in self.settle or {} if key not in keys]
        return bool(unknown) * (
            f"No conflict has the key {listing(unknown, 3)}: it is mistyped, or the conflicts "
            "have changed since they were listed. Nothing was stored. "
        )

    def check(self) -> None:
        for side in (self.prefer or "ours", *(self.settle or {}).values()):
            if side not in get_args(Preference):
                raise RefusedError(f"Cannot prefer {side!r}. Prefer ours or theirs.")


def with_keys(found: Sequence[tuple[str, ConflictSide, ConflictSide]]) -> list[ConflictDetail]:
    # Values are rounded for reading, so the changes that set them go into the mark too.
    essence = [
        (subject, [(s.name, sorted(s.values), [c.digest for c in s.changes]) for s in sides])
        for subject, *sides in found
    ]
    mark = sha256(ascii(essence).encode()).hexdigest()[:8]
    return [ConflictDetail(f"{number}-{mark}", *each) for number, each in enumerate(found, 1)]


def spell_conflict(sentence: str, detail: ConflictDetail) -> str:
    """A line break of a user's own could pass for another conflict, so none is kept."""
    lines = [f"- [{detail.key}] {sentence}"]
    for word, side in zip(get_args(Preference), (detail.ours, detail.theirs), strict=True):
        for change in side.changes[:_CHANGES_SHOWN]:
            who = f"{change.product}@{change.revision} by {change.author}"
            why = f": {change.reason}" if change.reason else ""
            lines.append(f"    {word}: {who}, {spell_instant(change.time)}{why}")
    return "\n".join(" ".join(line.splitlines()) for line in lines)
