"""SVG elements, with all text escaped, and the arithmetic that every chart needs."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import accumulate, count
from typing import TypeAlias, TypeVar
from unicodedata import combining, east_asian_width
from weakref import finalize

from markupsafe import Markup, escape

from ...domain.model.times import TICKS, Unit, decimals, format_time

WIDTH = 960
"""A landscape sheet of A4 or Letter between its margins, so that charts print at full size."""
# As in the stylesheet, since text is measured here and drawn there.
FONT_SIZE = 11

Way: TypeAlias = tuple[int, int]
"""A direction on the page: one step to the right, and down."""

remembered = lru_cache(maxsize=8192, typed=True)
"""The workbench draws the line after every edit, and most of its pieces are as they were.
The size holds the pieces of a line of a few thousand tasks."""

_Subject = TypeVar("_Subject")
_Result = TypeVar("_Result")


def once_each(work: Callable[[_Subject], _Result]) -> Callable[[_Subject], _Result]:
    """For a pass over a whole line or product, which a report would repeat on every sheet."""
    known: dict[int, _Result] = {}

    def recall(subject: _Subject) -> _Result:
        if id(subject) not in known:
            known[id(subject)] = work(subject)
            finalize(subject, known.pop, id(subject), None)
        return known[id(subject)]

    return recall


def element(name: str, *children: str, **attributes: str | float | None) -> Markup:
    """`class_` is written `class`, and `data_task` `data-task`."""
    written = "".join(map(_attribute, attributes, attributes.values()))
    content = "".join([each if isinstance(each, Markup) else escape(each) for each in children])
    return Markup(f"<{name}{written}>{content}</{name}>")


def chart(kind: str, label: str, width: float, height: float, content: Iterable[str]) -> Markup:
    return element(
        "svg",
        *content,
        class_=f"chart {kind}",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        width=round(width),
        height=round(height),
        role="group",
        aria_label=label,
    )


def ruler(kind: str, width: float, height: float, marks: Iterable[str]) -> Markup:
    """A copy of a chart's axis, for a page to hold in view over it while it scrolls."""
    box = f"0 0 {width:.0f} {height:.0f}"
    size = {"width": round(width), "height": round(height)}
    return element(
        "svg", *marks, class_=f"chart ruler {kind}", viewBox=box, aria_hidden="true", **size
    )


def height_of(drawn: Markup) -> int:
    """Of a `chart`."""
    return int(str(drawn).partition(' height="')[2].partition('"')[0])


def notice(kind: str, message: str, width: int = WIDTH) -> Markup:
    """What stands in for a chart that has nothing to show."""
    return chart(kind, message, width, 48, [text(width / 2, 24, message, "note middle")])


@remembered
def rect(x: float, y: float, width: float, height: float, classes: str) -> Markup:
    return element("rect", x=x, y=y, width=width, height=height, class_=classes)


@remembered
def line(x1: float, y1: float, x2: float, y2: float, classes: str) -> Markup:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, class_=classes)


@remembered
def text(x: float, y: float, words: str, classes: str | None = None) -> Markup:
    """One line, centred vertically on `y`."""
    return element("text", words, x=x, y=y, dy=".35em", class_=classes) if words else Markup()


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


def round_step(span: float, most: int, least: int = 1) -> int:
    """The smallest of 1, 2, 5, 10, 20 … times `least` that covers `span` in `most` steps."""
    steps: Iterable[int] = (least * digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if step * most >= span)


def time_step(span: float, most: int, unit: Unit | None) -> int:
    """A step that is a round number in the product's unit."""
    return round_step(span, most, TICKS[unit] // 1000)


def time_marks(span: int, most: int, unit: Unit | None) -> list[tuple[int, str]]:
    """Round times from 0 to `span`, with their labels."""
    step = time_step(span, most, unit)
    places = decimals(step, unit)
    return [(time, format_time(time, unit, places)) for time in range(0, span + 1, step)]


@remembered
def _attribute(name: str, value: str | float | None) -> str:
    if value is None:
        return ""
    written = escape(value) if isinstance(value, str) else f"{value:.1f}".removesuffix(".0")
    return f' {name.rstrip("_").replace("_", "-")}="{written}"'


def _ems(character: str) -> float:
    if character in " .,:;'!|()ijlıftrI-":
        return 0.33
    if character in "mwMW@%…—" or east_asian_width(character) in "WF":
        return 1.0
    if combining(character):
        return 0.0
    return 0.72 if character.isupper() else 0.57
