"""Printing. Users' text passes through here, and never reaches the terminal as a control code."""

import codecs
import io
import json
import re
import sys
from collections.abc import Iterable, Sequence
from typing import TextIO

import click

from ..domain.text import isolate
from .wording import word

_WIDEST_COLUMN = 500
"""No screen is wider. A longer cell overflows, or every row would be padded to its length."""
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAIN_FORMS = {"→": "->", "×": "x", "…": "...", "█": "#", "░": ".", "–": "-", "—": "-"}
_PLAIN_FORMS |= dict.fromkeys("\u2066\u2067\u2069", "")


def prepare_streams() -> None:
    """On a console that is not UTF-8, print the nearest thing instead of failing."""

    def nearest(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        missing = error.object[error.start : error.end]
        return "".join(_PLAIN_FORMS.get(c, ascii(c)[1:-1]) for c in missing), error.end

    codecs.register_error("linewright", nearest)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="linewright")


def is_terminal(stream: TextIO | None) -> bool:
    """Whether a person is at the stream. On Windows, `isatty` is true of NUL as well."""
    if not (stream and stream.isatty()):
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return True


def safe(text: str) -> str:
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], word(text).replace("\r\n", "\n"))


def one_line(text: str) -> str:
    """For text inside a row or a log entry, where a line break could pass for another one."""
    return safe(" ".join(word(text).splitlines()))


def say(text: str = "", *, bold: bool = False, colour: str | None = None) -> None:
    click.secho(safe(text), bold=bold or None, fg=colour)


def notice(text: str) -> None:
    click.echo(safe(text), err=True)


def say_json(document: object) -> None:
    document = _word_all(document)
    try:
        click.echo(json.dumps(document, indent=2, default=str, allow_nan=False))
    except ValueError:
        # JSON has no Infinity or NaN, so they become null, as in JavaScript.
        say_json(json.loads(json.dumps(document, default=str), parse_constant=lambda _: None))


def _word_all(value: object) -> object:
    if isinstance(value, dict):
        return {key: _word_all(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_word_all(each) for each in value]
    return word(value) if isinstance(value, str) else value


def say_bytes(data: bytes) -> None:
    """A file's content: exact when redirected, and made safe when a person is looking."""
    if is_terminal(sys.stdout):
        say(data.decode("utf-8-sig").rstrip())
    else:
        click.echo(data, nl=False)


def say_table(header: Sequence[str], rows: Iterable[Sequence[object]], right: str = "") -> None:
    """`right` has a `>` at the index of each column of numbers. Empty columns are left out."""
    # Not rich's Table: it takes 60 ms for 148 rows and 1 s for 2,000, where this takes 1 and 20 ms,
    # and it wraps or cuts rows to the console's width, even in a pipe.
    body = [[one_line("" if cell is None else str(cell)) for cell in row] for row in rows]
    table = [[one_line(cell) for cell in header], *body]
    shown = [at for at in range(len(header)) if not body or any(row[at] for row in body)]
    widths = {at: min(max(_width(row[at]) for row in table), _WIDEST_COLUMN) for at in shown}

    def pad(cell: str, at: int) -> str:
        gap = " " * (widths[at] - _width(cell))
        return gap + isolate(cell) if right[at : at + 1] == ">" else isolate(cell) + gap

    lines = ["  ".join(pad(row[at], at) for at in shown).rstrip() for row in table]
    if any(header):
        click.secho(lines[0], bold=True)
    if body:
        click.echo("\n".join(lines[1:]))


def _width(text: str) -> int:
    # Loading rich takes 2 ms, which the bars of a balance do not need.
    if text.strip("█░").isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
