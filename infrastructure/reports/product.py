"""The product, whatever its line."""

from ...domain.model.statistics import product_statistics
from ..charts import network_sheets
from .page import PORTRAIT_WIDTH, Request

_NETWORK_HEIGHT = 840
"""What the heading and the key leave of a Letter sheet, which is shorter than A4."""


def product_report(request: Request) -> str:
    request.refuse_subjects()
    state = request.state()
    return request.render_state(
        state,
        statistics=product_statistics(state.product),
        networks=network_sheets(state.product, PORTRAIT_WIDTH, _NETWORK_HEIGHT),
    )
