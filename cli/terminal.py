"""Printing. Users' text passes through here, and never reaches the terminal as a control code."""

import codecs
import io
import json
import re
import sys
from collections.abc import Iterable, Sequence
from unicodedata import combining, east_asian_width

import click

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAIN_FORMS = {"→": "->", "×": "x", "…": "...", "█": "#", "░": ".", "–": "-", "—": "-"}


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


def safe(text: str) -> str:
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    """For text inside a row or a log entry, where a line break could pass for another one."""
    return safe(" ".join(text.splitlines()))


def say(text: str = "", *, bold: bool = False, colour: str | None = None) -> None:
    click.secho(safe(text), bold=bold or None, fg=colour)


def notice(text: str) -> None:
    click.echo(safe(text), err=True)


def say_json(document: object) -> None:
    click.echo(json.dumps(document, indent=2, default=str))


def say_bytes(data: bytes) -> None:
    """A file's content: exact when redirected, and made safe when a person is looking."""
    if sys.stdout.isatty():
        say(data.decode("utf-8-sig").rstrip())
    else:
        click.echo(data, nl=False)


def say_table(header: Sequence[str], rows: Iterable[Sequence[object]], right: str = "") -> None:
    """`right` has a `>` at the index of each column of numbers. Empty columns are left out."""
    body = [[one_line("" if cell is None else str(cell)) for cell in row] for row in rows]
    table = [[one_line(cell) for cell in header], *body]
    shown = [at for at in range(len(header)) if not body or any(row[at] for row in body)]
    widths = {at: max(_width(row[at]) for row in table) for at in shown}

    def pad(cell: str, at: int) -> str:
        gap = " " * (widths[at] - _width(cell))
        return gap + cell if right[at : at + 1] == ">" else cell + gap

    lines = ["  ".join(pad(row[at], at) for at in shown).rstrip() for row in table]
    if any(header):
        say(lines[0], bold=True)
    if body:
        say("\n".join(lines[1:]))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)
