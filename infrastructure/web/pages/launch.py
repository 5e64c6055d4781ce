"""The launch order, its simulation, and the line under other mixes, peaks and cycle times."""

import re
from collections.abc import Iterator

from flask import Blueprint, render_template, request

from ....domain.errors import RefusedError
from ....domain.model.amounts import spell_amount
from ....domain.model.product import Product
from ...studies.running import STUDIES, run_study
from ..patience import check_patience
from ..view import View, choice
from ..wording import word

routes = Blueprint("launch", __name__)


@routes.app_template_test()
def launchable(product: Product) -> bool:
    """Whether its units can differ, so that the view earns a tab."""
    tasks = product.tasks.values() if product.has_details else ()
    return bool(product.models) or any(task.spread or task.rate != 1 for task in tasks)


@routes.get("/launch")
def page() -> str:
    view = View()
    shows = list(_offered(view.product))
    show = choice("show", shows)
    subjects, found = tuple(_subjects(show)), dict[str, object]()
    # A search starts only at its button, and not again whenever someone makes an edit.
    is_wanted = request.args.get("search") == str(view.state.revision)
    if is_wanted or "seconds" not in STUDIES[show].names:
        try:
            check_patience(subjects)
            finding, figures = run_study(view.workspace, view.state.revision, show, subjects)
            found = {"finding": finding, "figures": figures}
        except RefusedError as error:
            found = {"refusal": word(error.message)}
    product = view.product
    mix = ", ".join(f"{name}={spell_amount(d)}" for name, d in sorted(product.models.items()))
    return render_template(
        "launch.html", view=view, shows=shows, show=show, subjects=subjects, mix=mix, **found
    )


def _offered(product: Product) -> Iterator[str]:
    if len(product.models) > 1:
        yield "sequence"
    yield "simulation"
    if len(product.models) > 1:
        yield "mixes"
    if product.varies:
        yield "peaks"
    yield "sweep"


def _subjects(show: str) -> Iterator[str]:
    """The address's fields, as the report takes them."""
    for value in request.args.getlist("value") if STUDIES[show].takes_values else ():
        yield from filter(
            None, re.split(r",? +(?!%)", value) if show == "peaks" else [value.strip()]
        )
    for name in STUDIES[show].names:
        if value := request.args.get(name, "").strip():
            yield f"{name}={value}"
