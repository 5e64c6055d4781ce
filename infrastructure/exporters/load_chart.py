"""The workbook's own chart: each station's work against the cycle time."""

from collections.abc import Sequence
from typing import Any

from ...domain.projection.balance import Balance
from ..importers.export_format import with_unit

_STATION, _WORK, _IDLE, _CYCLE = range(4)
_PLAIN_WIDTH = 5
"""In columns. Beside a wider table, the chart would be off the screen."""
# Each differs in both shape and colour. More models than these would hide the bars.
_MARKERS = (
    *(("circle", "#E69F00"), ("diamond", "#009E73"), ("triangle", "#CC79A7")),
    *(("square", "#56B4E9"), ("circle", "#FFFFFF"), ("diamond", "#000000")),
)


def add_load_chart(
    workbook: Any, sheet: Any, balance: Balance, extremes: Sequence[int], width: int
) -> None:
    """`sheet` has a header, and then a row for each station, `width` columns wide.

    `extremes` are the columns of the peak and of each model's work, if there are any.
    """

    def series(column: int, **style: object) -> dict[str, object]:
        return {
            "name": [sheet.name, 0, column],
            "categories": [sheet.name, 1, _STATION, balance.stations, _STATION],
            "values": [sheet.name, 1, column, balance.stations, column],
            **style,
        }

    # Dark against light, so that the bars survive a grey printer.
    chart = workbook.add_chart({"type": "column", "subtype": "stacked"})
    chart.add_series(series(_WORK, fill={"color": "#0072B2"}, gap=50))
    chart.add_series(series(_IDLE, fill={"color": "#E3E6EA"}))
    cycle = workbook.add_chart({"type": "line"})
    cycle.add_series(series(_CYCLE, line={"color": "#D55E00", "width": 2, "dash_type": "dash"}))
    if extremes and balance.product.peak > 1:
        dotted = {"color": "#555555", "width": 1.5, "dash_type": "round_dot"}
        cycle.add_series(series(extremes[0], line=dotted))
    models = extremes[1:] if len(extremes) - 1 <= len(_MARKERS) else ()
    for column, (shape, colour) in zip(models, _MARKERS, strict=False):
        marker = {"type": shape, "size": 8, "fill": {"color": colour}, "border": {"color": "black"}}
        cycle.add_series(series(column, line={"none": True}, marker=marker))
    chart.combine(cycle)
    chart.set_title({"name": "Work at each station", "name_font": {"size": 13}})
    chart.set_x_axis({"name": "Station"})
    grid = {"visible": True, "line": {"color": "#D9D9D9"}}
    chart.set_y_axis(
        {"name": with_unit("Time", balance.product.unit), "min": 0, "major_gridlines": grid}
    )
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": min(max(640, 160 + 30 * balance.stations), 2400), "height": 380})
    # LibreOffice would shrink the rows under the chart, and then cut off its foot in print.
    sheet.set_default_row(16)
    corner = (balance.stations + 2, 0) if width > _PLAIN_WIDTH else (1, width + 1)
    sheet.insert_chart(
        *corner, chart, {"description": "Each station's work against the cycle time"}
    )
