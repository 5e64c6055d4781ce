"""SVG elements, with all text escaped."""

from collections.abc import Iterable
from typing import TypeAlias

from markupsafe import Markup, escape

from .caching import remembered

WIDTH = 960
"""A landscape sheet of A4 or Letter between its margins, so that charts print at full size."""
Way: TypeAlias = tuple[int, int]
"""A direction on the page: one step to the right, and down."""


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
def _attribute(name: str, value: str | float | None) -> str:
    if value is None:
        return ""
    written = escape(value) if isinstance(value, str) else f"{value:.1f}".removesuffix(".0")
    return f' {name.rstrip("_").replace("_", "-")}="{written}"'
