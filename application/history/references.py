"""Turning a REF into a revision."""

import re
from bisect import bisect_right
from datetime import UTC, datetime, timedelta

from ...domain.errors import RefusedError
from ...domain.wording import listing
from ..errors import DamagedError
from .timeline import Timeline
from .versions import DATE_LIKE, saved_versions


def split_reference(reference: str | int | None) -> tuple[str | None, str]:
    """`PRODUCT@REF` as its two halves. Either may be left out."""
    product, _, rest = str("" if reference is None else reference).strip().rpartition("@")
    return product or None, rest or "head"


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
    if reference in timeline.journal.products():
        raise RefusedError(f"{reference} is a product. Its latest state is {reference}@head.")
    raise RefusedError(
        f"{reference!r} is not a revision number, a date, `head`, or a version of "
        f"{timeline.name} ({f'it has {listing(names)}' if names else 'it has none'})."
    )


def time_span(text: str) -> tuple[datetime, datetime]:
    """The first and last instant of an ISO day, minute or second. With no offset it is UTC."""
    try:
        start = datetime.fromisoformat(text.removesuffix(" UTC"))
        start = start.astimezone(UTC) if start.tzinfo else start.replace(tzinfo=UTC)
        clock = re.split("[-+Zz]", text[11:])[0]
        digits = min(sum(map(str.isdigit, clock)), 7)
        seconds = {0: 86400, 2: 3600, 4: 60, 6: 1}.get(digits)
        return start, start + timedelta(seconds=seconds, microseconds=-1) if seconds else start
    except (ValueError, OverflowError):
        raise RefusedError(
            f"{text!r} is not a date. Write it as 2026-01-05, 2026-01-05T09:30 (both UTC) "
            "or 2026-01-05T09:30+01:00."
        ) from None


def spell_instant(time: datetime) -> str:
    return f"{time:%Y-%m-%d %H:%M:%S} UTC"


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
