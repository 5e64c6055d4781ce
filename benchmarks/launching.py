"""`sequence` and `simulate` as whole commands, on mixed-model lines of 200 tasks.

python -m benchmarks.launching
"""

import sys
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from attrs import evolve

from linewright.domain.model.product import Product
from linewright.domain.model.task import Task
from linewright.domain.model.times import TICKS
from linewright.domain.projection.balance import balance
from linewright.infrastructure import api
from linewright.infrastructure.exporters.json_writer import write_json

from .instances import generated
from .processes import LINEWRIGHT, compile_sources, measure, verdict

TASKS, SECONDS = 200, 5


def mixed(sides: int, models: int) -> Product:
    """Half of the tasks differ by model, one in 15 is an option, and all have a spread."""
    chance, product, second = Random(models), generated(TASKS, sides, 3), TICKS["s"]
    demands = {f"M{number}": Decimal(chance.randint(5, 60)) for number in range(models)}

    def varied(task: Task) -> Task:
        names = demands if chance.random() < 0.5 else ()
        times = {name: round(task.time * chance.uniform(0.4, 1.6)) * second for name in names}
        rate = Decimal("0.3" if chance.random() < 1 / 15 else 1)
        time = task.time * second
        return evolve(task, time=time, times=times, rate=rate, spread=time // 10)

    tasks = {name: varied(task) for name, task in product.tasks.items()}
    line = evolve(product, unit="s", tasks=tasks, cycle=600 * second)
    return evolve(line, models=demands, peak=Decimal("1.2"))


def results(folder: Path, sides: int, models: int) -> Iterator[bool]:
    file, path = folder / "line.json", folder / "line.db"
    file.write_bytes(write_json(balance(mixed(sides, models)), {}).data)
    with api.open_store(path, create=True) as store:
        api.import_file(store, file)
        found = store.product().sequence(500)
    line = f"{sides}-sided, {models} models"
    share = found.best.overload / found.level.overload
    yield verdict(f"{line}, overload", f"{share:.0%} of the level order's", "100%", share <= 1)
    for command, units in (("sequence", 500), ("simulate", 10_000)):
        cost = measure(LINEWRIGHT, "--store", path, command, "--units", units)
        figure, what = f"{cost}, {cost.cpu_seconds:.1f} s of CPU", f"{command}, {units:,} units"
        yield verdict(f"{line}, {what}", figure, f"{SECONDS} s", cost.seconds <= SECONDS)


def main() -> bool:
    compile_sources()
    met: list[bool] = []
    for sides, models in ((1, 4), (2, 4), (2, 20)):
        with TemporaryDirectory() as folder:
            met += results(Path(folder), sides, models)
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
