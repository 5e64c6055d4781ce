"""Turning a REF into a revision."""

import re
from bisect import bisect_right
from datetime import UTC, datetime

from ...domain.errors import RefusedError
from ...domain.wording import listing
from ..errors import DamagedError
from .instants import spell_instant, time_span
from .timeline import Timeline
from .versions import DATE_LIKE, RELEASED, saved_versions

LATEST = "latest"


def split_reference(reference: str | int | None) -> tuple[str | None, str]:
    """`PRODUCT@REF` as its two halves. Either may be left out."""
    product, _, rest = str("" if reference is None else reference).strip().rpartition("@")
    return product or None, rest or "head"


def spell_reference(reference: str) -> str:
    """A REF as a heading, where `head` is written as what it means."""
    return re.sub("(?i)(^|@)head$", rf"\1{LATEST}", reference)


def find_revision(timeline: Timeline, reference: str) -> int:
    head = timeline.head()
    if reference.lower() == "head":
        return head
    if re.fullmatch("-?[0-9]{1,18}", reference):
        if not 1 <= int(reference) <= head:
            raise RefusedError(f"{timeline.name} has revisions 1 to {head}, and no {reference}.")
        return int(reference)
    if DATE_LIKE.match(reference):
        return _revision_at(timeline, head, time_span(reference)[1])
    names = []
    for _, version in saved_versions(timeline):
        if version.name == reference:
            return version.revision
        names.append(version.name)
    # A version may have this name, so scripts say `head`, which none can have.
    if reference.lower() == LATEST:
        return head
    word, colon, date = reference.partition(":")
    if word == RELEASED:
        from .releases import released_revision

        return released_revision(timeline, time_span(date)[1] if colon else datetime.now(UTC))
    if reference in timeline.journal.products():
        raise RefusedError(f"{reference} is a product. Its latest state is {reference}@latest.")
    raise RefusedError(
        f"{reference!r} is not a revision number, a date, `latest`, `released`, or a version of "
        f"{timeline.name} ({f'it has {listing(names)}' if names else 'it has none'})."
    )


def _revision_at(timeline: Timeline, head: int, time: datetime) -> int:
    def time_of(revision: int) -> datetime:
        try:
            return timeline.change(revision).time
        except DamagedError:
            return datetime.max.replace(tzinfo=UTC)

    revision = bisect_right(range(1, head + 1), time, key=time_of)
    # The answer stands only if the next change is readable, and so known to be later.
    following = timeline.change(min(revision + 1, head))
    if not revision:
        raise RefusedError(
            f"{timeline.name} did not exist at {spell_instant(time)}. "
            f"Its history begins at {spell_instant(following.time)}."
        )
    return revision
