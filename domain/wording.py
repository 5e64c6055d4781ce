"""Phrases that many messages share."""

from collections.abc import Iterable


def count(number: int, noun: str) -> str:
    """`1 task`, `2 tasks`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(items: Iterable[object], most: int = 12) -> str:
    """`1, 2 and 3`, cut short after `most` items."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def shorten(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def name_tasks(ids: Iterable[str]) -> str:
    """`task 1`, `tasks 1 and 2`."""
    ids = list(ids)
    return f"task{'' if len(ids) == 1 else 's'} {listing(ids)}"
