"""Making small files, and putting what is read from them into one line."""

from io import BytesIO

import pytest
from xlsxwriter import Workbook

from linewright.cli.wording import word
from linewright.domain.errors import RefusedError
from linewright.infrastructure.importers import ImportOptions, Upload, read_product
from tests.builders import DATA

INPUTS = DATA / "inputs"


def workbook(touch=None, **sheets):
    """`touch` is given the workbook and its first sheet, before the rows are written."""
    file = BytesIO()
    with Workbook(file, {"in_memory": True, "default_date_format": "hh:mm:ss"}) as book:
        made = [book.add_worksheet(name) for name in sheets]
        if touch:
            touch(book, made[0])
        for sheet, rows in zip(made, sheets.values(), strict=True):
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def read(content, arcs=None, **options):
    if arcs is not None:
        options["precedences"] = Upload("arcs.csv", arcs.encode())
    data = content.encode() if isinstance(content, str) else content
    return read_product(Upload("tasks", data), ImportOptions(**options))


def refusal(content, **options):
    with pytest.raises(RefusedError) as caught:
        read(content, **options)
    return word(caught.value.message)


def notes(content, **options):
    return "\n".join(map(word, read(content, **options).notes))


def sketch(content, **options):
    """`1:5 2:6L<1@2-L`: each task's id, time, side, predecessors and home."""
    product = read(content, **options).product

    def word(task):
        before, home = "+".join(product.predecessors[task.id]), product.homes.get(task.id)
        start = f"{task.id}:{product.number(task.time):g}{task.side.strip('E')}"
        return start + (before and f"<{before}") + (f"@{home}" if home else "")

    return " ".join(word(product.tasks[task]) for task in product.order)
