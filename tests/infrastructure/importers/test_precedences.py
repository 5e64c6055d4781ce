"""Lists of tasks, and precedences in a file or a sheet of their own."""

from datetime import date

import pytest

from .making import notes, read, refusal, sketch, workbook

TASKS = "id,time\n1,5\n2,6\n3,4\n"
ROWS = [["id", "time"], [1, 5], [2, 6], [3, 4]]


def last_after(cell):
    return f"id\ttime\tpredecessors\n1\t5\n2\t5\n3\t5\n4\t5\t{cell}\n"


@pytest.mark.parametrize(
    "cell",
    [
        *"1,2,3 1/2/3 1+2+3 1-2-3 1..3 1、2、3 １，２，３ 1FS,2FS,3FS 01,02,03, #1,#2,#3".split(),
        *("1; 2; 3", "1 2 3", "1, 2 & 3", "1, 2, and 3", "1 to 3", "1, 2-3"),
        *("[1, 2, 3]", "['1', '2', '3']", "Task 1, Task 2, Task 3"),
    ],
)
def test_ways_to_write_a_list(cell):
    assert read(last_after(cell)).product.predecessors["4"] == ["1", "2", "3"]


@pytest.mark.parametrize(
    "cell",
    [*"- — 0 -1 [] none N/A NULL nan keine k.A. yok 无 なし Start".split(), "no predecessor"],
)
def test_ways_to_write_none(cell):
    assert not read(last_after(cell)).product.precedences


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("1-3", "may be two tasks or a range"),
        ("1.2", "A spreadsheet may have made a number"),
        ("0,1", "no task '0'"),
        ("1 or 2", "no task '1 or 2'"),
        ("4", "loop 4 → 4"),
    ],
)
def test_lists_that_are_refused(cell, cause):
    assert cause in refusal(last_after(cell))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id;time;pred\n0;5;\n1;6;0\n", "0:5 1:6<0"),
        ("id;time;pred\n007;5;\n008;6;7\n", "007:5 008:6<007"),
        ("id;time;pred\n1.1;5;\n1.10;6;1.1\n2;4;1.10\n", "1.1:5 1.10:6<1.1 2:4<1.10"),
        ("id;time;pred\nOP-1;5;\nOP-2;6;op-1\n", "OP-1:5 OP-2:6<OP-1"),
        ("task;time;pred\nCut;5;\nSew seam;6;Cut\n", "Cut:5 Sew seam:6<Cut"),
        ("id;name;time;pred\n1;Cut;5;\n2;Sew;6;Cut\n", "1:5 2:6<1"),
        ("id;time;successors\n1;5;2\n2;6;End\n", "1:5 2:6<1"),
    ],
)
def test_ids_stay_as_typed(text, expected):
    assert sketch(text) == expected


def test_a_list_that_became_a_date_is_refused():
    rows = [["id", "time", "pred"], [1, 5], [2, 5, date(2024, 1, 2)]]
    assert "Row 3, column C: The cell holds the date" in refusal(workbook(Tasks=rows))


@pytest.mark.parametrize(
    "arcs",
    [
        "1,2\n1,3\n2,3\n",
        "1 2\n1 3\n2 3\n-1 -1\n",
        "1 -> 2\n1 -> 3\n2 -> 3\n",
        "1-2\n1-3\n2-3\n",
        "Nachfolger;Vorgänger\n2;1\n3;1\n3;2\n",
        "id,from,to\n1,1,2\n2,1,3\n3,2,3\n",
        "task,after\n2,1\n3,1\n3,2\n",
        "task,predecessors\n1,0\n2,1\n3,1,2\n",
        "task,pred 1,pred 2\n2,1,\n3,1,2\n",
        "task,successors\n1,2 3\n2,3\n3,-\n",
        "task,pred,succ\n1,,2 3\n2,1,3\n3,,\n",
    ],
)
def test_a_file_of_precedences(arcs):
    assert sketch(TASKS, arcs=arcs) == "1:5 2:6<1 3:4<1+2"


@pytest.mark.parametrize(
    ("arcs", "cause"),
    [
        ("2,1\n3,2\n", "which column comes first"),
        ("0,1\n1,2\n", "may count from 0"),
        ("0,1,5\n0,0,1\n0,0,0\n", "Cannot tell the precedences"),
        ("task,pred\n3,1\n,2\n", "File arcs.csv, row 3, column A: No task is named"),
        ("from,to\n1,2\n2,9\n", "File arcs.csv, row 3, column B: There is no task '9'"),
    ],
)
def test_files_of_precedences_that_are_refused(arcs, cause):
    assert cause in refusal(TASKS, arcs=arcs)


def test_half_a_pair_is_mentioned():
    assert "name only one task: 3" in notes(TASKS, arcs="from,to\n1,2\n,3\n")


def test_rows_that_may_be_counted_from_zero_are_refused():
    assert "0 may mean none, or the first" in refusal("name,time,pred\nCut,5,\nSew,6,0\nPack,4,1\n")


@pytest.mark.parametrize("header", ["From,To", "Predecessor,Successor", "Task,Successor"])
def test_a_table_of_precedences_beside_the_tasks(header):
    text = f"Task,Time,,{header}\n1,5,,1,2\n2,6,,1,3\n3,4,,2,3\n,,,1,3\n"
    assert sketch(text) == "1:5 2:6<1 3:4<1+2"


def test_an_empty_column_may_be_only_a_spacer():
    assert sketch("Task,Time,,Pred,Succ\n1,5,,,2\n2,6,,1,\n") == "1:5 2:6<1"


def test_a_sheet_of_precedences():
    data = workbook(Network=[["From", "To"], [1, 2], [2, 3]], Tasks=ROWS)
    assert sketch(data) == "1:5 2:6<1 3:4<2"
    assert sketch(data, columns={"predecessors": "none"}) == "1:5 2:6 3:4"
