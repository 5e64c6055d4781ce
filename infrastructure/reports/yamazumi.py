"""The loads of the whole line, on one page."""

from math import ceil

from ..charts import legend, position_ranges
from ..charts.lens import Lens
from ..charts.stations import whole_line
from ..charts.svg import height_of
from .page import Request

_PER_ROW, _MOST_ROWS = 50, {1: 3, 2: 2}
"""Positions that can be read across a sheet; and by sides, the rows that can be read down it."""
_HEIGHT = 570
"""In pixels, what a sheet has for the charts and their key."""


def yamazumi_report(request: Request) -> str:
    request.refuse_subjects()
    state = request.state()
    line, product = state.balance, state.product
    choices = {"model": Lens(line, request.model).model, "colour_by": request.colour_by}
    key = legend(product, problems=line.problems, model=request.model, colour_by=request.colour_by)
    most = max(_PER_ROW, ceil(len(whole_line(line)) / _MOST_ROWS[product.sides]))
    rows = position_ranges(line, most) or [whole_line(line)]
    height = (_HEIGHT - height_of(key)) // len(rows) - 8
    return request.render_state(state, choices=choices, key=key, rows=rows, height=height)
