"""How soon `advise` answers on the vehicle: python -m benchmarks.advice"""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

from linewright.infrastructure import api
from linewright.infrastructure.importers.intake import import_example

from .checking import check
from .processes import verdict


def results(path: Path) -> Iterator[bool]:
    with api.open_store(path, create=True) as store:
        vehicle = store.product(import_example(store, "vehicle")[0])
        vehicle.optimize()
        began, moments = monotonic(), []
        advice = vehicle.advise(found=lambda it: it.suggestions and moments.append(monotonic()))
        first, whole = moments[0] - began, monotonic() - began
    for each in advice.suggestions:
        check(each.balance.product, each.balance.assignments.values())
        print(f"{each.workers} workers: {each.summary}")
    yield verdict("The first suggestion", f"{first:.2f} s", "1 s", first <= 1)
    yield verdict("All of them", f"{whole:.2f} s", "10 s", whole <= 10)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        sys.exit(not all([*results(Path(folder) / "advice.db")]))
