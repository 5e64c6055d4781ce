"""The text that users give us to keep: its checks, its order and its direction."""

import re

from .errors import RefusedError

# More than anyone types as an id or a name: longer text has strayed from another field.
MAX_LABEL_LENGTH = 200

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
# Bytes that were not valid in the terminal's encoding arrive as lone surrogates.
_UNDECODED = re.compile("[\ud800-\udfff]")

RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067"
"""For a character class: Hebrew, Arabic and their neighbours, and marks that turn text round."""


def check_text(text: str, what: str) -> str:
    """Free text is kept as typed, provided that it is text."""
    if _UNDECODED.search(text):
        raise RefusedError(f"The {what} holds bytes that are not text. Check the encoding.")
    return text


def check_label(text: str, what: str) -> str:
    """An id or a name that is typed in commands: trimmed, on one line, not empty."""
    label = check_text(text, what).strip()
    if not label:
        raise RefusedError(f"The {what} cannot be empty.")
    if _CONTROL.search(label):
        raise RefusedError(f"The {what} {label!r} holds a line break or a control character.")
    if len(label) > MAX_LABEL_LENGTH:
        raise RefusedError(
            f"The {what} {label[:20]!r}… is longer than {MAX_LABEL_LENGTH} characters."
        )
    return label


def natural(text: str) -> tuple[list[tuple[int, str]], str]:
    """A sort key that puts `OP2` before `OP10`."""
    pieces = re.split("([0-9]+)", text)
    digits = (piece.lstrip("0") for piece in pieces[1::2])
    key = [(0, pieces[0])]
    for number, rest in zip(digits, pieces[2::2], strict=True):
        key += [(len(number), number), (0, rest)]
    return key, text


def has_right_to_left(text: str) -> bool:
    return not text.isascii() and bool(re.search(f"[{RIGHT_TO_LEFT}]", text))


def runs_right_to_left(text: str) -> bool:
    """Text takes the direction of its first letter, as under HTML's `dir="auto"`."""
    return has_right_to_left(next(filter(str.isalpha, text), ""))


def isolate(piece: str, whole: str | None = None) -> str:
    """Let text run in its own direction, or that of the `whole` that it was cut from, without
    reordering what stands beside it."""
    if runs_right_to_left(whole or piece):
        return f"\u2067{piece}\u2069"
    return f"\u2066{piece}\u2069" if has_right_to_left(piece) else piece
