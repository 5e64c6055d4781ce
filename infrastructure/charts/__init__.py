"""SVG charts, drawn once for both the reports and the workbench.

Each is inline markup with no script, id or style of its own: a page includes `stylesheet()` once.
A task is a `g.task[data-task]`. On the charts of the line it lies inside its station's
`g.station[data-station]`, and a task that takes both sides lies in both.

`load_chart`, `schedule_chart` and `legend` take the same two choices: `model`, to draw one model in
place of the mean, and `colour_by`, one of `colour_choices`. They refuse what the product lacks.
`load_chart` and `legend` also take the `task_changes` of a comparison, and mark those tasks.
"""

from importlib.resources import files

from markupsafe import Markup

from .changes import task_changes
from .colouring import colour_choices
from .floor import floor_chart, floor_locations, floor_sheets
from .histogram import histogram
from .legend import comparison_keys, legend, model_legend
from .load import load_chart
from .network import network_chart, network_sheets
from .schedule import schedule_chart
from .stations import position_ranges, time_span

__all__ = [
    "colour_choices",
    "comparison_keys",
    "floor_chart",
    "floor_locations",
    "floor_sheets",
    "histogram",
    "legend",
    "load_chart",
    "model_legend",
    "network_chart",
    "network_sheets",
    "position_ranges",
    "schedule_chart",
    "stylesheet",
    "task_changes",
    "time_span",
]


def stylesheet() -> Markup:
    return Markup(files(__name__).joinpath("charts.css").read_text(encoding="utf-8"))
