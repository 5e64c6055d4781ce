"""One search in a fresh process, so that its memory is its own, with its result checked."""

import csv
import json
import resource
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

from attrs import evolve

from linewright.application.optimizing.optimum import find_optimum
from linewright.domain.model.product import Product
from linewright.domain.model.station import parse_station
from linewright.domain.model.times import parse_time
from linewright.domain.solving.goal import Budget, Goal, Objective
from linewright.infrastructure.documents.balance import optimum_document
from linewright.infrastructure.importers import read_product

from .checking import check
from .instances import FLOOR


class Case(NamedTuple):
    file: str
    minimize: Objective = "stations"
    positions: int | None = None
    cycle: str | None = None
    """In minutes, for the vehicle."""
    fixtures: str | None = None
    seconds: float = Budget().time_limit
    seed: int = 0
    baseline: str = ""
    """The module here whose `optimize` is to run in place of Linewright's."""


class Result(NamedTuple):
    seconds: float
    """In the optimiser, without reading the file."""
    megabytes: float
    """The peaks of all its processes, added up."""
    value: float = float("inf")
    """Of the first objective."""
    stations: int = 0
    positions: int = 0
    proven: bool = False

    def __str__(self) -> str:
        found = f"{self.value:g}{' proven' * self.proven}" if self.stations else "no line"
        return f"{found} in {self.seconds:.2f} s"


def solve(case: Case, checker: Path | None) -> Result:
    """`checker` is an outside script, to use in place of the project's own."""
    command = [sys.executable, "-m", __name__, json.dumps(case)]
    seconds, megabytes, line = json.loads(subprocess.check_output(command))
    if line is None:
        return Result(seconds, megabytes)
    if checker:
        command = [sys.executable, str(checker), case.file, *filter(None, [case.fixtures])]
        run = subprocess.run(command, input=json.dumps(line), capture_output=True, text=True)
        if run.returncode:
            sys.exit(f"A wrong line for {case}: {run.stdout}{run.stderr}")
    else:
        _check(_product(case), line, case.minimize == "cycle")
    if line["positions"] > (case.positions or line["positions"]):
        sys.exit(f"Too many positions for {case}")
    value = line["workers" if case.minimize == "stations" else case.minimize]
    sizes = value, line["stations"], line["positions"]
    return Result(seconds, megabytes, *sizes, line["optimal"])


def _check(product: Product, line: dict[str, Any], cycle_is_free: bool) -> None:
    def ticks(number: float) -> int:
        return parse_time(number, product.unit)

    schedule = [
        (at["task"], at["position"], at["side"] or "", ticks(at["start"]), ticks(at["finish"]))
        for at in line["assignments"]
    ]
    check(evolve(product, cycle=ticks(line["cycle"])) if cycle_is_free else product, schedule)


def _product(case: Case) -> Product:
    product = read_product(Path(case.file)).product
    if case.cycle:
        product = evolve(product, sides=2, cycle=parse_time(case.cycle, "min"))
    if case.fixtures:
        rows = read_rows(Path(case.fixtures))
        fixtures = {parse_station(at): tuple(sorted(tasks.split(","))) for at, tasks, _ in rows}
        product = evolve(product, fixtures=fixtures, floor=FLOOR)
    return product


def read_rows(path: Path) -> list[list[str]]:
    return list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:]


def _measure(case: Case) -> tuple[float, float, dict[str, Any] | None]:
    if case.baseline:
        optimize = import_module(f"{__package__}.{case.baseline}").optimize
    else:
        from linewright.infrastructure.solver.portfolio import solve as optimize

    product, goal = _product(case), Goal(case.minimize, None, case.positions)
    budget = Budget(case.seconds, case.seed)
    began = perf_counter()
    solution = optimize(product, goal, budget)
    seconds = perf_counter() - began
    processes = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    megabytes = sum(resource.getrusage(who).ru_maxrss for who in processes) / 1024
    if solution.schedule is None:
        return seconds, megabytes, None
    optimum = find_optimum(product, goal, budget, lambda *_: solution)
    return seconds, megabytes, optimum_document(optimum)


if __name__ == "__main__":
    print(json.dumps(_measure(Case(*json.loads(sys.argv[1])))))
