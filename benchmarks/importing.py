"""Importing large task lists, and refusing files that are past the limits.

python -m benchmarks.importing
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from attrs import evolve
from xlsxwriter import Workbook

from linewright.domain.model.product import MAX_TASKS
from linewright.domain.model.times import TICKS
from linewright.domain.projection.balance import balance
from linewright.infrastructure.exporters.export import Format
from linewright.infrastructure.exporters.exporting import export_product
from linewright.infrastructure.importers.limits import MAX_BYTES, MAX_PRECEDENCES

from .processes import LINEWRIGHT, Cost, compile_sources, measure, typical, verdict
from .speed import generated

FORMATS: tuple[Format, ...] = ("csv", "xlsx", "json", "alb")


def task_list(size: int, kind: Format) -> bytes:
    product = generated(size, sides=2, predecessors=3)
    tasks = {
        key: evolve(task, time=task.time * TICKS["s"], name=f"Fit bracket {key}")
        for key, task in product.tasks.items()
    }
    product = evolve(product, tasks=tasks, unit="s", cycle=None)
    return export_product(balance(product), kind, {}).data


def cost_of_import(file: Path, status: int = 0) -> Cost:
    store, costs = file.with_name("benchmark.db"), []
    for _ in range(3):
        store.unlink(missing_ok=True)
        command = (LINEWRIGHT, "--store", store, "import", file, "--cycle", 400)
        costs.append(measure(*command, status=status))
    return typical(costs)


def growth(folder: Path) -> Iterator[bool]:
    for kind in FORMATS:
        costs = []
        for size in 1000, 10_000:
            (file := folder / f"tasks.{kind}").write_bytes(task_list(size, kind))
            costs.append(cost_of_import(file))
        small, large = costs
        yield verdict(f"10,000 tasks, {kind}", large, "3 s", large.seconds <= 3)
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        figure = f"{time:.1f} times the time and {memory:.1f} times the memory of 1,000 ({small})"
        yield verdict("  growth", figure, "10 times", max(time, memory) <= 10)


def write_text(head: str, lines: Iterable[str]) -> Callable[[Path], object]:
    return lambda path: path.write_text(head + "".join(lines), encoding="utf-8")


def write_cells(cells: Iterable[tuple[int, int, object]]) -> Callable[[Path], None]:
    def write(path: Path) -> None:
        with Workbook(path) as workbook:
            sheet = workbook.add_worksheet()
            sheet.write_row(0, 0, ["id", "name", "time"])
            for cell in cells:
                sheet.write(*cell)

    return write


def write_bomb(path: Path) -> None:
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        with archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(1000):
                sheet.write(b" " * 10**6)


def write_repeats(path: Path) -> None:
    cell = '<table:table-cell table:number-columns-repeated="16000" office:value-type="float"/>'
    row = f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'
    with ZipFile(path, "w") as archive:
        archive.writestr("content.xml", f'<table:table table:name="Tasks">{row}</table:table>')


def write_ods(**sheets: Iterable[str]) -> Callable[[Path], None]:
    """Each sheet is given as the XML of its rows' cells."""

    def write(path: Path) -> None:
        with ZipFile(path, "w", ZIP_DEFLATED) as archive, archive.open("content.xml", "w") as xml:
            xml.write(b"<office:document-content>")
            for name, rows in sheets.items():
                xml.write(f'<table:table table:name="{name}">'.encode())
                for row in rows:
                    xml.write(f"<table:table-row>{row}</table:table-row>".encode())
                xml.write(b"</table:table>")
            xml.write(b"</office:document-content>")

    return write


def ods_cells(*texts: object) -> str:
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    return "".join(map(cell.format, texts))


def refusals(folder: Path) -> Iterator[bool]:
    def numbers(tasks: int) -> range:
        return range(1, tasks + 1)

    def rows(tasks: int) -> Iterator[tuple[int, int, object]]:
        return ((n, *cell) for n in numbers(tasks) for cell in enumerate([n, f"Fit {n}", 5]))

    over, head = numbers(MAX_TASKS + 1), "id,name,time,predecessors\n"
    entries = (f'{{"id": "{n}", "time": 5}},' for n in over)
    dense = (f"{n},,5,1 to {n - 1}\n" for n in range(2, int((2 * MAX_PRECEDENCES) ** 0.5) + 9))
    wide = (f"{n},,5,{';'.join(map(str, range(max(n - 11, 1), n)))}\n" for n in over[:-1])
    many = numbers(149_000)
    files = {
        "one task too many.csv": write_text(head, (f"{n},Fit {n},5,{n - 1}\n" for n in over)),
        "one task too many.xlsx": write_cells(rows(len(over))),
        "one task too many.json": write_text('{"tasks": [', entries),
        "one task too many.alb": write_text("<task times>\n", (f"{n} 5\n" for n in over)),
        "140,000 tasks.xlsx": write_cells(rows(140_000)),
        "two million tasks.csv": write_text(head, (f"{n},Fit,5,\n" for n in numbers(2 * 10**6))),
        "49 MB of tasks.csv": write_text(head, (f"{n},{'x' * 480}車,5,\n" for n in numbers(10**5))),
        "too many bytes.csv": write_text(head, ["x" * MAX_BYTES]),
        "too many columns.csv": write_text(head, ["1," * (MAX_BYTES // 3)]),
        "too many precedences.csv": write_text(f"{head}1,,5,\n", dense),
        "11 predecessors each.csv": write_text(head, wide),
        "2 million cells.csv": write_text(head, (f"{n},Fit,5{',ab' * 11}\n" for n in many)),
        "1 GB unpacked.xlsx": write_bomb,
        "sparse.xlsx": write_cells((n * 1000, n * 16, n) for n in numbers(1000)),
        "16 billion repeats.ods": write_repeats,
        "one task too many.ods": write_ods(
            Tasks=[ods_cells("id", "name", "time"), *(ods_cells(n, f"Fit {n}", 5) for n in over)]
        ),
        "240 MB unpacked.ods": write_ods(Tasks=[ods_cells(*range(100)) * 3] * 9700),
    }
    for name, write in files.items():
        write(folder / name)
        cost = cost_of_import(folder / name, status=1)
        met = cost.seconds <= 2 and cost.megabytes <= 300
        yield verdict(f"Refusing {name}", cost, "2 s, 300 MB", met)


if __name__ == "__main__":
    compile_sources()
    with TemporaryDirectory() as scratch:
        sys.exit(not all([*growth(Path(scratch)), *refusals(Path(scratch))]))
