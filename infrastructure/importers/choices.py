"""`ROLE=HEADER`, as the commands and the HTTP API take it."""

from collections.abc import Iterable, Sequence

from ...domain.wording import listing
from .findings import quote

_JOINED = {"time": "their sum", "needs": "all of them"}


def column_choices(pairs: Iterable[str]) -> tuple[dict[str, str], list[str]]:
    """Each role's last header, and a sentence on each role that was given several."""
    given: dict[str, list[str]] = {}
    for role, _, header in (pair.partition("=") for pair in pairs):
        given.setdefault(role.strip().lower(), []).append(header)
    distinct = {role: [*dict.fromkeys(headers)] for role, headers in given.items()}
    repeats = [_spell_repeat(role, headers) for role, headers in distinct.items() if headers[1:]]
    return {role: headers[-1] for role, headers in given.items()}, repeats


def _spell_repeat(role: str, headers: Sequence[str]) -> str:
    told = f"{quote(role)} is given as {listing(map(quote, headers))}."
    if role not in _JOINED or "none" in map(str.lower, headers):
        return told
    return f'{told} For {_JOINED[role]}, write "{role}={"+".join(headers)}".'
