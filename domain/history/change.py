"""One entry of a product's history."""

from datetime import datetime
from typing import Literal, NamedTuple, TypeAlias

from attrs import frozen

from ..events import Event, describe
from ..model.assignment import Assignment
from ..model.times import Unit

Kind: TypeAlias = Literal[
    "new",
    "import",
    "fork",
    "edit",
    "optimize",
    "merge",
    "restore",
    "revert",
    "undo",
    "redo",
    "version",
    "approval",
    "release",
]
RECORD_KINDS: tuple[Kind, ...] = "version", "approval", "release"
"""These alter no fact, and can never be taken back."""


class Effect(NamedTuple):
    """What a change did to the line."""

    stations_before: int
    stations_after: int
    tasks_moved: int


class Origin(NamedTuple):
    """The revision of another product that a fork began from, or that a merge brought in."""

    product: str
    revision: int
    digest: str


class Version(NamedTuple):
    """A named revision, with its balance as issued."""

    name: str
    revision: int
    assignments: tuple[Assignment, ...]


class Approval(NamedTuple):
    """A signature on a version, by the author of the change that holds it."""

    version: str
    revision: int
    digest: str
    """That of the revision which the version names."""
    meaning: str
    key: str
    """The approver's public Ed25519 key, in hexadecimal, as is the signature."""
    accounts_revision: int
    """The latest entry in the accounts' history at the time."""
    accounts_digest: str
    signature: str = ""


class Release(NamedTuple):
    """A version is in force from some time on, until a release that starts later."""

    version: str
    revision: int
    start: datetime
    approval: int | None
    """The revision that approved the version. None in a store that has no accounts."""


class SourceFile(NamedTuple):
    """A file that an import read. `sha256` is of its bytes, in hexadecimal."""

    name: str
    sha256: str


@frozen
class Change:
    product: str
    revision: int
    kind: Kind
    time: datetime
    author: str
    summary: str
    effect: Effect
    unit: Unit | None = None
    """The product's unit after the change, so that the log can be read without a replay."""
    reason: str | None = None
    events: tuple[Event, ...] = ()
    target: int | None = None
    """The revision that was undone, redone, restored or reverted."""
    origin: Origin | None = None
    version: Version | None = None
    next_undo: int = 0
    """The revision whose events an undo would now take back, or 0."""
    next_redo: int = 0
    """The undo whose events a redo would now take back, or 0."""
    previous: str = ""
    """The digest of the change before."""
    digest: str = ""
    files: tuple[SourceFile, ...] = ()
    """What an import read: the file of tasks, and then any file of precedences."""
    reading: str = ""
    """How it read them, in one line that only the importers understand."""
    workers: tuple[int, int] | None = None
    """Before and after, if positions were parallel. Otherwise there were as many as stations."""
    authenticated: bool = False
    """Whether the author gave a password or a token, and did not only state a name."""
    approval: Approval | None = None
    release: Release | None = None

    @property
    def who(self) -> str:
        """The author, and how far that is known."""
        return spell_author(self.author, self.authenticated)

    @property
    def can_be_reverted(self) -> bool:
        return self.kind not in ("new", "fork", *RECORD_KINDS)

    @property
    def staffing(self) -> tuple[int, int]:
        """The workers before and after."""
        return self.workers or self.effect[:2]

    @property
    def alters_line(self) -> bool:
        """Whether any task moved, or the number of stations or of workers changed."""
        before, after, moved = self.effect
        return before != after or self.staffing[0] != self.staffing[1] or moved > 0

    @property
    def line_size(self) -> str:
        """`Stations 4 → 5`, and the workers where they differ from that."""
        before, after, _ = self.effect
        workers = ", workers {} → {}".format(*self.workers) if self.workers else ""
        return f"Stations {before} → {after}{workers}"

    @property
    def details(self) -> list[str]:
        """Every event in plain words, with old and new values."""
        return describe(self.events, self.unit)


def spell_author(name: str, authenticated: bool) -> str:
    return f"{name} ({'authenticated' if authenticated else 'stated'})"
