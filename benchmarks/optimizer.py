"""How good the optimiser's lines are, and how soon it has them, beside a plain CP-SAT model.

usage: python -m benchmarks.optimizer [BENCHMARKS [CHECKER]] [--sets NAME...] [--sample N]

BENCHMARKS holds the public instances and their tables. CHECKER is the independent
check_balance.py, which sees every result. Without them it runs on generated lines, with the
project's own checker. Exits 1 on a missed target.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from linewright.application.optimizing.sweep import sweep
from linewright.domain.projection.lower_bound import station_bound
from linewright.domain.solving.goal import Budget
from linewright.infrastructure.solver import optimize

from . import instances
from .processes import compile_sources, verdict
from .solving import Case, Result, read_rows, solve

VEHICLE, FIXTURES = str(instances.VEHICLE), str(instances.FIXTURES)
PUBLIC_SETS = ["two-sided", "two-sided-cycle", "scholl", "scholl-cycle", "otto"]
GENERATED_SETS = ["planted", "sweep"]
TIME_LIMIT = 10.0
"""The commands' default."""
SHORT_LIMIT = 3.0
"""For generated lines: the shortest in which a search still gets the second core."""
MEGABYTES = 500
"""Both processes together, beside a browser and a spreadsheet on an office laptop."""
BASELINE_PATIENCE = 120.0
"""Four times the plain model's slowest run on the vehicle, so that it finishes."""


class Suite:
    """Each set yields whether each of its targets is met.

    A target is a known optimum, or else lies just short of what the search reaches, so that a
    weaker search misses it and a slower machine does not.
    """

    def __init__(self, folder: Path, checker: Path | None, sample: int) -> None:
        self._folder, self._checker, self._sample = folder, checker, sample

    def vehicle(self) -> Iterator[bool]:
        case = Case(VEHICLE, cycle="4.00")
        runs = [solve(case._replace(seed=seed), self._checker) for seed in range(11)]
        best = sum((run.stations, run.positions, run.proven) == (15, 8, True) for run in runs)
        yield verdict("Seeds that prove 15 stations, 8 positions", best, "11", best == len(runs))
        seconds = median(run.seconds for run in runs)
        figure = f"{seconds:.3f} s, slowest {max(run.seconds for run in runs):.3f} s"
        yield verdict("Median search", figure, "0.1 s", seconds <= 0.1)
        if self._sample:
            case = case._replace(baseline="plain_cp_sat", seconds=BASELINE_PATIENCE)
            plain = [solve(case._replace(seed=seed), self._checker) for seed in range(self._sample)]
            print("Plain CP-SAT:", "; ".join(map(str, plain)))
            ratio = median(run.seconds for run in plain) / seconds
            yield verdict("Times faster, by medians", f"{ratio:.0f}", "100", ratio >= 100)

    def fixtures(self) -> Iterator[bool]:
        for cycle, stations in (("4.59", 13), ("4.70", 12), ("5.00", 12)):
            run = solve(Case(VEHICLE, cycle=cycle, fixtures=FIXTURES), self._checker)
            met = run.stations == stations and run.seconds <= TIME_LIMIT
            yield verdict(f"Stations at {cycle}", run, f"{stations} in 10 s", met)

    def two_sided(self) -> Iterator[bool]:
        rows = self._table("two-sided")
        for minimize, then, columns in (
            ("stations", "positions", slice(1, 3)),
            ("positions", "stations", slice(3, 5)),
        ):
            runs = self._solve([Case(row[0], minimize) for row in rows])
            equal = sum(
                run.proven and [str(run.value), str(getattr(run, then))] == row[columns]
                for run, row in zip(runs, rows, strict=True)
            )
            what = f"Fewest {minimize}, then {then}: equal to the table and proven"
            yield verdict(what, equal, str(len(rows)), equal == len(rows))
            slowest = max(
                run.seconds for run, row in zip(runs, rows, strict=True) if _tasks(row[0]) >= 65
            )
            yield verdict("Slowest large case", f"{slowest:.2f} s", "1 s", slowest <= 1)

    def two_sided_cycle(self) -> Iterator[bool]:
        rows = self._table("two-sided-cycle")
        runs = self._solve([Case(row[0], "cycle", int(row[1])) for row in rows])
        margins = _margins(runs, rows, 3)
        reached = sum(margin >= 0 for margin in margins)
        figure = f"{reached}, {sum(margin > 0 for margin in margins)} of them below"
        yield verdict("At or below the cycle reached", figure, "40", reached == len(rows))
        proven = sum(run.proven for run in runs)
        yield verdict("Proven", proven, "34", proven >= 34)
        yield from _within_limits(runs)

    def scholl(self) -> Iterator[bool]:
        rows = self._table("scholl")
        runs = self._solve([Case(row[0]) for row in rows])
        best = sum(margin >= 0 for margin in _margins(runs, rows, 1))
        proven = sum(run.proven for run in runs)
        yield verdict(f"At the best known, of {len(rows)}", best, "262", best >= 262)
        yield verdict("Proven", proven, str(len(rows)), proven == len(rows))
        yield from _within_limits(runs)

    def scholl_cycle(self) -> Iterator[bool]:
        rows = self._table("scholl-cycle", "scholl")
        runs = self._solve([Case(row[0], "cycle", int(row[1])) for row in rows])
        best = sum(margin >= 0 for margin in _margins(runs, rows, 3))
        proven = sum(run.proven for run in runs)
        yield verdict(f"At the best known, of {len(rows)}", best, "295", best >= 295)
        yield verdict("Proven", proven, "280", proven >= 280)
        yield from _within_limits(runs)

    def otto(self) -> Iterator[bool]:
        for tasks, most in ((100, 1646), (1000, 6220)):
            runs = self._solve([Case(r[0]) for r in self._table("otto") if _tasks(r[0]) == tasks])
            total = sum(run.value for run in runs)
            yield verdict(f"Stations over the {tasks}-task files", total, str(most), total <= most)
            yield from _within_limits(runs)

    def planted(self) -> Iterator[bool]:
        """Lines of about 70 to 1,000 tasks, whose fewest stations are known by construction."""
        sizes = [(stations, sides) for stations in (10, 20, 40, 140) for sides in (1, 2)]
        cases = []
        with TemporaryDirectory() as folder:
            for seed, (stations, sides) in enumerate(sizes):
                path = Path(folder) / f"planted-{stations}-{sides}.json"
                instances.written(instances.planted(stations, sides, seed), path)
                cases.append(Case(str(path), seconds=SHORT_LIMIT))
            runs = self._solve(cases)
            # The planted line runs at a cycle of 1000 on these positions.
            cycles = self._solve(
                [
                    case._replace(minimize="cycle", positions=stations // sides)
                    for case, (stations, sides) in zip(cases[:4], sizes, strict=False)
                ]
            )
        over = [run.value - stations for run, (stations, _) in zip(runs, sizes, strict=True)]
        false = sum(run.proven != (extra == 0) for run, extra in zip(runs, over, strict=True))
        yield verdict("Proofs that are false or missing", false, "0", not false)
        # First Fit is 45 over and the search none. A slow machine may miss a few of the largest.
        yield verdict("Stations over the optima, in all", sum(over), "3", sum(over) <= 3)
        longest = max(run.value for run in cycles)
        yield verdict("Longest of the shortest cycles", longest, "1000", longest <= 1000)
        yield from _within_limits(runs + cycles)

    def sweep(self) -> Iterator[bool]:
        product = instances.generated(1480, 2, 3)
        for limit, rows in ((3, 2), (10, 5)):
            began = perf_counter()
            bands = sweep(product, 300, 600, Budget(limit), optimize)
            seconds = perf_counter() - began
            what = f"Sweep of 1,480 tasks in {limit} s"
            yield verdict(what, f"{seconds:.2f} s", f"{limit} s", seconds <= limit)
            yield verdict("Rows", len(bands), str(rows), len(bands) >= rows)
            # First Fit is 2.6 to 4.5% over, so a row that was not searched misses this.
            over = max(band.stations / station_bound(product, band.cycle) - 1 for band in bands)
            yield verdict("Worst row, over its bound", f"{over:.1%}", "2%", over <= 0.02)

    def _table(self, name: str, files: str = "") -> list[list[str]]:
        """The rows, each beginning with the path of its file."""
        rows = read_rows(self._folder / f"{name}.csv")
        return [[str(self._folder / (files or name) / file), *rest] for file, *rest in rows]

    def _solve(self, cases: Sequence[Case]) -> list[Result]:
        """Solve every case, and set an evenly spread sample beside the baseline."""
        runs = [solve(case, self._checker) for case in cases]
        proven, middle = sum(run.proven for run in runs), median(run.seconds for run in runs)
        print(f"{len(runs)} cases, {proven} proven, median {middle:.2f} s", flush=True)
        for number in range(self._sample):
            index = len(cases) * (2 * number + 1) // (2 * self._sample)
            plain = solve(cases[index]._replace(baseline="plain_cp_sat"), self._checker)
            print(f"  {Path(cases[index].file).stem}: {runs[index]}; plain CP-SAT: {plain}")
        return runs


def _tasks(file: str) -> int:
    """From a name such as P148_204.txt or n100_3.txt."""
    return int(Path(file).name[1:].split("_")[0])


def _margins(runs: Sequence[Result], rows: Sequence[list[str]], column: int) -> list[float]:
    """How much better than the table each run is. Those that are worse are printed."""
    margins = []
    for run, row in zip(runs, rows, strict=True):
        margins.append(int(row[column]) - run.value)
        if margins[-1] < 0:
            print(f"  {Path(row[0]).stem}: {run}, where the table has {row[column]}")
    return margins


def _within_limits(runs: Sequence[Result]) -> Iterator[bool]:
    seconds, megabytes = max(run.seconds for run in runs), max(run.megabytes for run in runs)
    yield verdict("Longest search", f"{seconds:.2f} s", "10 s", seconds <= TIME_LIMIT)
    yield verdict("Most memory", f"{megabytes:.0f} MB", "500 MB", megabytes <= MEGABYTES)


def main() -> int:
    common = ["vehicle", "fixtures"]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("benchmarks", type=Path, nargs="?")
    parser.add_argument("checker", type=Path, nargs="?")
    parser.add_argument("--sets", nargs="+", choices=common + PUBLIC_SETS + GENERATED_SETS)
    parser.add_argument("--sample", type=int, help="baseline runs for each set: 3 with BENCHMARKS")
    arguments = parser.parse_args()
    folder, sample = arguments.benchmarks, arguments.sample
    sets = arguments.sets or common + (PUBLIC_SETS if folder else GENERATED_SETS)
    if not folder and set(sets) & set(PUBLIC_SETS):
        parser.error("The public sets need their folder, BENCHMARKS.")
    if sample is None:
        sample = 3 if folder else 0
    compile_sources()
    suite, met = Suite(folder or Path(), arguments.checker, sample), []
    for name in sets:
        print(f"\n{name}", flush=True)
        met += getattr(suite, name.replace("-", "_"))()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
