"""Measuring text, and fitting it into the room that a chart has for it."""

from bisect import bisect_right
from itertools import accumulate
from unicodedata import combining, east_asian_width

from .caching import remembered

# As in the stylesheet, since text is measured here and drawn there.
FONT_SIZE = 11


@remembered
def text_width(words: str, size: float = FONT_SIZE) -> float:
    """A slight overestimate, since the reader's fonts are not known."""
    return size * sum(map(_ems, words))


def fit(words: str, width: float, size: float = FONT_SIZE) -> str:
    """As much as fits on one line; nothing, if that is too little to read."""
    words = " ".join(words.split())
    if text_width(words, size) <= width:
        return words
    room = width / size - 1
    for index, character in enumerate(words):
        room -= _ems(character)
        if room < 0:
            # Three letters and an ellipsis tell the reader nothing.
            return words[:index].rstrip() + "…" if index >= 4 else ""
    return words


def wrap(words: str, width: float, most: int, size: float = FONT_SIZE) -> list[str]:
    """At most `most` lines, the last of them cut short if need be."""
    lines: list[str] = []
    rest = words.split()
    while rest and len(lines) < most:
        taken = len(rest) if len(lines) == most - 1 else 1
        while taken < len(rest) and text_width(" ".join(rest[: taken + 1]), size) <= width:
            taken += 1
        lines.append(fit(" ".join(rest[:taken]), width, size))
        rest = rest[taken:] if lines[-1] and not lines[-1].endswith("…") else []
    if lines[1:] and not lines[-1]:
        # Too little of the next word fits to be read, so the line before says that there is more.
        lines[-2] = _head(lines[-2], width - size, size).rstrip() + "…"
    return list(filter(None, lines))


def wrap_name(name: str, width: float, most: int, size: float = FONT_SIZE) -> list[str]:
    """As `wrap`, but cut short in the middle: names often differ only at the end."""
    lines: list[str] = []
    rest = " ".join(name.split())
    while text_width(rest, size) > width and len(lines) < most - 1:
        head = _head(rest, width, size)
        cut = max(map(f"{head}{rest[len(head)]}".rfind, " -_/")) + 1 or len(head) or 1
        lines.append(rest[:cut].rstrip())
        rest = rest[cut:].lstrip()
    if text_width(rest, size) > width:
        head = "" if lines else _head(rest, (width - size) / 2, size).rstrip()
        tail = _head(rest[::-1], width - text_width(f"{head}…", size), size)[::-1]
        rest = f"{head}…{tail.lstrip()}"
    return [*lines, rest]


def _head(words: str, width: float, size: float) -> str:
    return words[: bisect_right(list(accumulate(map(_ems, words))), width / size)]


def _ems(character: str) -> float:
    if character in " .,:;'!|()ijlıftrI-":
        return 0.33
    if character in "mwMW@%…—" or east_asian_width(character) in "WF":
        return 1.0
    if combining(character):
        return 0.0
    return 0.72 if character.isupper() else 0.57
