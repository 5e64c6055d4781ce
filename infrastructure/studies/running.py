"""A study that is asked for in text, as a report's subjects or a page's address give it."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from attrs import field, frozen
from markupsafe import Markup

from ...application.workspace import Workspace
from ...domain.errors import RefusedError
from ...domain.model.amounts import parse_count
from ...domain.model.times import parse_time, to_number
from ...domain.solving.goal import Budget
from ...domain.wording import listing, shorten
from ..charts import legend, load_chart, time_span
from ..charts.launch import order_chart, overrun_chart
from .findings import Finding
from .launch import sequencing_finding, simulation_finding
from .what_ifs import mix_labels, mixes_finding, peaks_finding, sweep_finding

Drawn: TypeAlias = tuple[Finding, Sequence[tuple[str, Markup]]]
"""With its charts, each after its caption."""


class _StudyTerms(NamedTuple):
    workspace: Workspace
    at: int
    values: Sequence[str]
    named: dict[str, str]

    def whole(self, name: str) -> int | None:
        return parse_count(self.named[name], name) if name in self.named else None

    @property
    def budget(self) -> Budget:
        ticks = parse_time(self.named.get("seconds", Budget().time_limit), "s", "time limit")
        return Budget(to_number(ticks, "s"), self.whole("seed") or 0)


class Study(NamedTuple):
    run: Callable[[_StudyTerms], Drawn]
    names: tuple[str, ...]
    """Those of the subjects that it takes as NAME=VALUE."""
    takes_values: bool = False


@frozen
class _Studied:
    """A digest names one state, whoever is looking at it."""

    digest: str
    workspace: Workspace = field(eq=False)


def run_study(workspace: Workspace, revision: int, kind: str, subjects: tuple[str, ...]) -> Drawn:
    studied = _Studied(workspace.state(revision).digest, workspace)
    return _run(studied, revision, kind, subjects)


# A page is fetched again to print it, and for reasons of its own.
@lru_cache(maxsize=8)
def _run(studied: _Studied, revision: int, kind: str, subjects: tuple[str, ...]) -> Drawn:
    study, values, named = STUDIES[kind], [], {}
    for subject in subjects:
        name, equals, value = subject.partition("=")
        if equals and name in study.names:
            named[name] = value
        elif study.takes_values:
            values.append(subject)
        else:
            takes = listing(f"{each}=…" for each in study.names)
            raise RefusedError(f"The {kind} report takes {takes}, not {shorten(subject, 40)!r}.")
    return study.run(_StudyTerms(studied.workspace, revision, values, named))


def _sequence(asked: _StudyTerms) -> Drawn:
    found = asked.workspace.sequence(asked.whole("units"), at=asked.at)
    has_choice = len({*found.best.models}) > 1
    return sequencing_finding(found), [("The two orders", order_chart(found))] if has_choice else []


def _simulation(asked: _StudyTerms) -> Drawn:
    seed, spread = asked.whole("seed") or 0, asked.named.get("spread")
    found = asked.workspace.simulate(asked.whole("units"), seed=seed, spread=spread, at=asked.at)
    return simulation_finding(found), [("Overruns and overload", overrun_chart(found))]


def _mixes(asked: _StudyTerms) -> Drawn:
    lines = asked.workspace.compare_mixes(asked.values, at=asked.at)
    span = max(map(time_span, lines))
    height = 200 + 100 * lines[0].product.sides
    drawn = (
        legend(line.product, problems=line.problems) + load_chart(line, height=height, span=span)
        for line in lines
    )
    return mixes_finding(lines), list(zip(mix_labels(lines), drawn, strict=True))


def _peaks(asked: _StudyTerms) -> Drawn:
    found = asked.workspace.compare_peaks(asked.values, asked.budget, at=asked.at)
    return peaks_finding(asked.workspace.state(asked.at).product, found), []


def _sweep(asked: _StudyTerms) -> Drawn:
    if len(asked.values) != 2:
        raise RefusedError("Give two cycle times: the shortest to try, and the longest.")
    low, high = asked.values
    bands = asked.workspace.sweep(low, high, asked.budget, at=asked.at)
    return sweep_finding(asked.workspace.state(asked.at).product, bands), []


STUDIES = {
    "sequence": Study(_sequence, ("units",)),
    "simulation": Study(_simulation, ("units", "seed", "spread")),
    "mixes": Study(_mixes, (), takes_values=True),
    "peaks": Study(_peaks, ("seconds", "seed"), takes_values=True),
    "sweep": Study(_sweep, ("seconds", "seed"), takes_values=True),
}
