"""Reports to print. Each is one HTML file that needs no other file, script or network."""

from collections.abc import Callable, Sequence

from ...application.history.log import LogFilter
from ...application.store import Store
from ...domain.errors import RefusedError
from ...domain.wording import listing
from ..studies.running import STUDIES
from .audit import audit_report
from .compare import compare_report
from .line import line_report
from .page import Request
from .parts import parts_report
from .product import product_report
from .station import station_report
from .study import study_report
from .task import task_report
from .yamazumi import yamazumi_report

_REPORTS: dict[str, Callable[[Request], str]] = {
    "line": line_report,
    "yamazumi": yamazumi_report,
    "station": station_report,
    "product": product_report,
    "task": task_report,
    "parts": parts_report,
    "compare": compare_report,
    "audit": audit_report,
}
KINDS = tuple(_REPORTS)
"""These print any state. The studies have an answer only where their question makes sense."""


def render_report(
    store: Store,
    product: str,
    kind: str,
    subjects: Sequence[str] = (),
    at: str | None = None,
    *,
    model: str | None = None,
    colour_by: str | None = None,
    wanted: LogFilter = LogFilter(),
) -> str:
    """`subjects` are stations for `station`, ids for `task`, and REFs for `compare` and `audit`."""
    reports = _REPORTS | dict.fromkeys(STUDIES, study_report)
    if kind not in reports:
        raise RefusedError(f"{kind!r} is not a kind of report. There are {listing(reports, 20)}.")
    if kind not in ("line", "yamazumi") and (model or colour_by):
        raise RefusedError(
            "Only the line report and the yamazumi can be drawn for one model, or be coloured."
        )
    if kind != "audit" and any(wanted):
        raise RefusedError("Only the audit report takes the log's filters.")
    request = Request(store, product, kind, tuple(subjects), at, model, colour_by, wanted)
    return reports[kind](request)
