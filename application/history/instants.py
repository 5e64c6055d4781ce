"""Dates and times as users write and read them."""

import re
from datetime import UTC, datetime, timedelta

from ...domain.errors import RefusedError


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
