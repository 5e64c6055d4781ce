"""Files past the limits. benchmarks/importing.py measures how soon they are refused."""

import pytest

from benchmarks.importing import write_repeats
from linewright.domain.model.product import MAX_TASKS
from linewright.infrastructure.importers.limits import MAX_BYTES, MAX_CELLS

from .making import refusal, workbook

OVER = range(1, MAX_TASKS + 2)


@pytest.mark.parametrize(
    ("head", "row"),
    [("id,time\n", "{},5\n"), ("<task times>\n", "{} 5\n"), ("{", '"id": {}, "time": 5,')],
)
def test_one_task_too_many(head, row):
    assert "has 50,001 tasks" in refusal(head + "".join(map(row.format, OVER)))


def test_too_many_precedences():
    rows = "".join(f"{task},5,1 to {task - 1}\n" for task in range(2, 1010))
    assert "more than 500,000 precedences" in refusal(f"id,time,pred\n1,5,\n{rows}")


def test_too_many_cells_or_bytes():
    assert "too many cells" in refusal("id,time\n" + "1," * (MAX_CELLS + 1))
    assert "too large" in refusal(bytes(MAX_BYTES + 1))


def test_a_small_workbook_that_unpacks_to_too_much():
    rows = [[f"{row}{'x' * 32_000}"] for row in range(1600)]
    assert "unpacks to 51" in refusal(workbook(Tasks=rows))


def test_a_huge_sparse_sheet():
    def scatter(_, sheet):
        for step in range(1, 200):
            sheet.write(step * 1000, step * 16, step)

    assert "as far as row 199,001" in refusal(workbook(scatter, Tasks=[["id", "time"]]))


def test_one_cell_repeated_billions_of_times(tmp_path):
    write_repeats(file := tmp_path / "tasks.ods")
    assert "as far as row 1,000,000" in refusal(file.read_bytes())
