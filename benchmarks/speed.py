"""First Fit, and a whole command on the vehicle.

python -m benchmarks.speed
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from timeit import repeat

from attrs import evolve

from linewright.domain.model.product import Product
from linewright.domain.projection.balance import balance
from linewright.infrastructure import api
from linewright.infrastructure.importers.intake import import_example

from .checking import check
from .instances import generated
from .processes import LINEWRIGHT, compile_sources, measure, typical, verdict


def seconds_to_balance(product: Product) -> float:
    # A fresh copy each time, so that nothing is cached.
    return median(repeat(lambda: balance(evolve(product)), number=1, repeat=15))


def results(path: Path) -> Iterator[bool]:
    with api.open_store(path, create=True) as store:
        vehicle = import_example(store, "vehicle")[1].after.product
    for product in (vehicle, generated(1000, 1, 3), generated(1000, 2, 3)):
        check(product, balance(product).assignments.values())
    seconds = seconds_to_balance(vehicle)
    yield verdict("First Fit, the vehicle", f"{seconds * 1000:.2f} ms", "2 ms", seconds <= 0.002)
    # An edit projects the line a few times, and must still feel instant on 1,000 tasks.
    for size, target in ((1000, 0.02), (10_000, 0.5)):
        seconds = max(seconds_to_balance(generated(size, s, p)) for s in (1, 2) for p in (0, 3))
        what = f"First Fit, {size:,} tasks, slowest of four networks"
        yield verdict(
            what, f"{seconds * 1000:.1f} ms", f"{target * 1000:.0f} ms", seconds <= target
        )

    compile_sources()
    rounds = [
        (
            measure(sys.executable, "-c", "import click, attrs, eventsourcing.sqlite"),
            measure(LINEWRIGHT, "--store", path, "task", "edit", "79", "--time", 2 + turn / 100),
            measure(LINEWRIGHT, "--store", path, "balance"),
        )
        for turn in range(31)
    ]
    imports, *commands = map(typical, zip(*rounds, strict=True))
    print(f"A Python that only imports the libraries: {imports}")
    for name, cost in zip(("task edit", "balance"), commands, strict=True):
        ratio = cost.seconds / imports.seconds
        met = ratio <= 2 and cost.megabytes < 80
        yield verdict(name, f"{cost}, {ratio:.2f} times that", "2 times, 80 MB", met)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        sys.exit(not all([*results(Path(folder) / "speed.db")]))
