"""One invented desk fan, to be laid out in many ways and always read the same."""

import csv
import io
import re

from .making import workbook

NAMES = [
    *("Seat base", "Clip in switch", "Thread lead", "Screw on column"),
    *("Hang motor", "Push on rotor", "Snap cage shut", "Spin test"),
]
TIMES = [18, 24, 30, 36, 48, 12, 42, 54]
ARCS = {(1, 2), (1, 3), (2, 4), (3, 4), (4, 5), (5, 6), (5, 7), (6, 7), (7, 8)}
NUMBERS = range(1, 9)
STATIONS = [1, 1, 1, 2, 2, 2, 3, 3]


def rows(template, numbers=NUMBERS):
    """A line for each task. `{...}` holds an expression, and `;` parts the cells."""
    return "".join(
        re.sub(r"\{(.*?)\}", lambda match, n=n: _evaluate(match[1], n), template) + "\n"
        for n in numbers
    )


def _evaluate(expression, n):
    def marks(yes="1", no="0", back=False):
        return ";".join(yes if ((m, n) if back else (n, m)) in ARCS else no for m in NUMBERS)

    def before(prefix=""):
        return ", ".join(f"{prefix}{a}" for a, b in sorted(ARCS) if b == n)

    def after():
        return " ".join(str(b) for a, b in sorted(ARCS) if a == n)

    def stairs(empty=""):
        return ";".join(str(TIMES[n - 1]) if STATIONS[n - 1] == at else empty for at in (1, 2, 3))

    names = {"t": TIMES[n - 1], "name": NAMES[n - 1], "f": 1 + n % 3, "L": "ABCDEFGH"[n - 1]}
    value = eval(expression, {}, names | locals() | {"station": STATIONS[n - 1]})
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def pairs(template):
    return "".join(template.format(*arc) + "\n" for arc in sorted(ARCS))


def cells(text):
    return list(csv.reader(io.StringIO(text), delimiter=";"))


def across(text):
    lines = cells(text)
    width = max(map(len, lines))
    turned = zip(*(line + [""] * (width - len(line)) for line in lines), strict=True)
    return "".join(";".join(line) + "\n" for line in turned)


def as_workbook(left=0, **sheets):
    def typed(text):
        return float(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else text or None

    grids = {
        name: [[None] * left + [*map(typed, line)] for line in cells(text)]
        for name, text in sheets.items()
    }
    return workbook(**grids)


def assert_is_fan(product, linked):
    order = product.order
    assert [product.number(product.tasks[task].time) for task in order] == TIMES
    found = {(order.index(a) + 1, order.index(b) + 1) for a, b in product.precedences}
    assert found == (ARCS if linked else set())
    assert [product.tasks[task].name for task in order] in (NAMES, [""] * 8)
