"""The optimiser on lines with models, parallel positions and the rules of the floor.

usage: python -m benchmarks.plant [BENCHMARKS [CHECKER]] [--sets NAME...] [--sample N] [--seed N]

BENCHMARKS holds plant/ and its table plant.csv. CHECKER is the independent check_line.py, which
sees every result. Without them it runs on generated lines of the same shapes, with the project's
own checker. Exits 1 on a missed target.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from attrs import evolve

from linewright.domain.model.product import Product
from linewright.domain.model.times import parse_time
from linewright.domain.projection.balance import balance
from linewright.infrastructure.exporters.exporting import export_product
from linewright.infrastructure.importers import read_product

from .instances import VEHICLE
from .plant_lines import SHAPES, planted_plant
from .processes import compile_sources, verdict
from .solving import Case, Result, read_rows, solve

SETS = ["mixed", "parallel", "floor", "vehicle", "large"]
QUICK, TIME_LIMIT, MEGABYTES = 1.0, 10.0, 500


class Suite:
    """Each set yields whether each of its targets is met. Every search has the default limit."""

    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self._folder, self._checker = arguments.benchmarks, arguments.checker
        self._sample, self._seed, self._scratch = arguments.sample, arguments.seed, scratch

    def mixed(self) -> Iterator[bool]:
        return self._quickly("mixed")

    def parallel(self) -> Iterator[bool]:
        return self._quickly("parallel")

    def floor(self) -> Iterator[bool]:
        lines = self._lines("floor") | self._lines("all")
        runs = self._solve(lines)
        over = [run.value - workers for run, workers in zip(runs, lines.values(), strict=True)]
        best, least = over.count(0), len(runs) * 11 // 12
        yield verdict(f"At the optimum, of {len(runs)}", best, str(least), best >= least)
        yield verdict("Most workers over", f"{max(over):g}", "1", max(over) <= 1)
        slowest = max(run.seconds for run in runs)
        yield verdict("Slowest", f"{slowest:.2f} s", "10 s", slowest <= TIME_LIMIT)

    def vehicle(self) -> Iterator[bool]:
        product = read_product(VEHICLE).product
        product = evolve(product, sides=2, cycle=parse_time("3.64", "min"), parallel=True)
        (run,) = self._solve({self._written(product, "vehicle"): 16})
        yield verdict("At 3.64", run, "proven in 1 s", run.proven and run.seconds <= QUICK)

    def large(self) -> Iterator[bool]:
        """About 1,000 tasks and 40 models."""
        for sides, positions in (1, 134), (2, 67):
            product, _, workers = planted_plant("mixed", sides, positions, self._seed, models=40)
            run = solve(Case(self._written(product, f"large-{sides}")), self._checker)
            what = f"{len(product.tasks):,} tasks on {sides} sides, whose optimum is {workers}"
            met = run.stations > 0 and run.seconds <= TIME_LIMIT and run.megabytes <= MEGABYTES
            yield verdict(what, f"{run}, {run.megabytes:.0f} MB", "a line in 10 s, 500 MB", met)

    def _quickly(self, family: str) -> Iterator[bool]:
        lines = self._lines(family)
        runs = self._solve(lines)
        proven, slowest = sum(run.proven for run in runs), max(run.seconds for run in runs)
        yield verdict("At the optimum and proven", proven, str(len(runs)), proven == len(runs))
        yield verdict("Slowest", f"{slowest:.2f} s", "1 s", slowest <= QUICK)

    def _lines(self, family: str) -> dict[str, int]:
        """File → its fewest workers."""
        if self._folder:
            rows = read_rows(self._folder / "plant.csv")
            own = (row for row in rows if row[0].startswith(f"{family}-"))
            return {str(self._folder / "plant" / file): int(workers) for file, _, workers in own}
        found = {}
        for sides, positions in SHAPES:
            for seed in (self._seed, self._seed + 1):
                product, _, workers = planted_plant(family, sides, positions, seed)
                found[self._written(product, f"{family}-{sides}s-{positions:02}p-{seed}")] = workers
        return found

    def _written(self, product: Product, name: str) -> str:
        path = self._scratch / f"{name}.json"
        path.write_bytes(export_product(balance(product), "json", {}).data)
        return str(path)

    def _solve(self, lines: dict[str, int]) -> Sequence[Result]:
        """Solve every line, and set an evenly spread sample beside the baseline."""
        sample, runs = min(self._sample, len(lines)), []
        sampled = {len(lines) * (2 * number + 1) // (2 * sample) for number in range(sample)}
        for index, (file, workers) in enumerate(lines.items()):
            runs.append(run := solve(Case(file), self._checker))
            if run.value < workers or (run.proven and run.value > workers):
                sys.exit(f"A false result for {file}: {run}, where the optimum is {workers}")
            if index in sampled:
                plain = solve(Case(file, baseline="plant_cp_sat"), self._checker)
                print(f"  {Path(file).stem}, optimum {workers}: {run}; plain CP-SAT: {plain}")
            elif run.value > workers:
                print(f"  {Path(file).stem}, optimum {workers}: {run}")
        print(f"Median {median(run.seconds for run in runs):.2f} s", flush=True)
        return runs


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("benchmarks", type=Path, nargs="?")
    parser.add_argument("checker", type=Path, nargs="?")
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--sample", type=int, default=3, help="baseline runs for each set")
    parser.add_argument("--seed", type=int, default=1, help="of the generated lines")
    arguments, met = parser.parse_args(), []
    compile_sources()
    with TemporaryDirectory() as scratch:
        suite = Suite(arguments, Path(scratch))
        for name in arguments.sets:
            print(f"\n{name}", flush=True)
            met += getattr(suite, name)()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
