"""The launch order, its simulation, and the line under other mixes, peaks and cycle times."""

from ..studies.running import run_study
from .page import Request


def study_report(request: Request) -> str:
    state = request.state()
    workspace = request.store.product(state.name)
    finding, figures = run_study(workspace, state.revision, request.kind, request.subjects)
    return request._replace(kind="study").render_state(state, finding=finding, figures=figures)
