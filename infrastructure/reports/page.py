"""What every report shares: the request, the stamp on each sheet, and the templates."""

from datetime import datetime
from functools import cache
from typing import NamedTuple

from jinja2 import Environment, PackageLoader

from ...application.errors import DamagedError
from ...application.history.log import LogFilter
from ...application.history.releases import Standing
from ...application.history.timeline import State
from ...application.store import Store
from ...domain.errors import RefusedError
from ...domain.hints import Option, Remedy
from ...domain.history.accounts import fingerprint
from ...domain.history.change import Change
from ...domain.model.fields import notes
from ...domain.wording import listing, shorten
from ..templating import prepare_templates
from .details import model_columns, quantity, settings, task_details

PORTRAIT_WIDTH = 700
"""In CSS pixels, between the margins of A4, which is narrower than Letter."""


class Stamp(NamedTuple):
    """What ties a sheet of paper to the history."""

    product: str
    revision: int
    versions: tuple[str, ...] | None
    """None, like the two below, where damage to the store hides it."""
    digest: str | None = None
    time: datetime | None = None
    standing: Standing | None = None
    approvals: tuple[Change, ...] = ()
    forked_from: str | None = None


class Request(NamedTuple):
    store: Store
    product: str
    kind: str
    subjects: tuple[str, ...]
    at: str | None
    model: str | None = None
    colour_by: str | None = None
    wanted: LogFilter = LogFilter()

    def state(self, reference: str | None = None) -> State:
        return self.store.product(self.product).state(reference or self.at)

    def stamp(self, state: State) -> Stamp:
        workspace = self.store.product(state.name)
        change, versions = workspace.as_issued(state)
        stamp = Stamp(state.name, change.revision, versions, change.digest, change.time)
        try:
            stamp = stamp._replace(forked_from=workspace.forked_from)
            signed = (by for by, each in workspace.approvals() if each.version in versions)
            return stamp._replace(standing=workspace.standing(versions), approvals=tuple(signed))
        except DamagedError:
            return stamp._replace(standing=Standing("draft"))

    def refuse_subjects(self) -> None:
        if self.subjects:
            raise RefusedError(
                f"The {self.kind} report covers the whole product, so leave out "
                f"{listing(map(repr, self.subjects))}. ",
                Remedy.REPORT_EARLIER(),
            )

    def period(self) -> tuple[str | None, str | None]:
        """The REFs that a report of two points runs from and to."""
        if len(self.subjects) > 2:
            raise RefusedError(
                f"The {self.kind} report takes at most two revisions, not {len(self.subjects)}."
            )
        if len(self.subjects) == 2 and self.at:
            raise RefusedError(
                "The second revision and ",
                Option("at"),
                " both say where to end. Give one of them.",
            )
        start, end, *_ = *self.subjects, None, None
        return start, end or self.at

    def render(self, *stamps: Stamp, **context: object) -> str:
        template = _environment().get_template(f"{self.kind}.html")
        return template.render(stamps=stamps, **context)

    def render_state(self, state: State, **context: object) -> str:
        """For a report of one state, whose template gets its `product` and its `line`."""
        return self.render(self.stamp(state), product=state.product, line=state.balance, **context)


@cache
def _environment() -> Environment:
    environment = Environment(loader=PackageLoader(__package__), autoescape=True)
    prepare_templates(environment)
    environment.globals.update(portrait=PORTRAIT_WIDTH)
    environment.filters.update(
        labels=lambda stations, product: map(product.label, stations),
        fingerprint=fingerprint,
        listing=listing,
        model_columns=model_columns,
        notes=notes,
        quantity=quantity,
        settings=lambda product: list(settings(product)),
        shorten=shorten,
        task_details=lambda *given: list(task_details(*given)),
    )
    return environment
