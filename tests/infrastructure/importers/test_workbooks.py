"""Sheets, formulas, merged cells, parts and damage."""

import re
from io import BytesIO
from zipfile import ZipFile

import pytest

from benchmarks.importing import ods_cells, write_ods

from .making import INPUTS, notes, read, refusal, sketch, workbook

TASKS = [["id", "name", "time"], [1, "Cut", 5], [2, "Sew", 6]]


def parts(content):
    return {task.id: [*map(str, task.parts)] for task in read(content).product.tasks.values()}


def test_the_table_is_found_on_any_sheet_at_any_offset():
    data = workbook(
        Cover=[["Line study"], ["Cycle time", 60]],
        Study=[[]] * 40 + [[None] * 30 + row for row in TASKS],
        Summary=[["No", "Station", "Total time"], [1, 1, 11]],
    )
    assert sketch(data) == "1:5 2:6"


def test_two_task_tables_need_a_choice():
    data = workbook(Cart=TASKS, Trike=TASKS[:2])
    assert "'Cart' and 'Trike'. Choose with --sheet" in refusal(data)
    assert sketch(data, sheet="trike") == "1:5"
    assert "There is no sheet 'Van'" in refusal(data, sheet="Van")


def test_a_workbook_with_macros(tmp_path):
    (macros := tmp_path / "vbaProject.bin").write_bytes(b"not run")
    assert sketch(workbook(lambda book, _: book.add_vba_project(macros), Tasks=TASKS)) == "1:5 2:6"


def test_a_header_of_two_rows():
    header = [["No", "Element", "Standard", "Preceded"], [None, None, "time (s)", "by"]]
    assert sketch(workbook(Tasks=[*header, [1, "Cut", 5], [2, "Sew", 6, 1]])) == "1:5 2:6<1"


def test_figures_beside_the_table_are_not_part_of_it():
    rows = [[*TASKS[0], None, "Takt", 60], [*TASKS[1], None, "Demand", 400], TASKS[2]]
    assert sketch(workbook(Tasks=rows)) == "1:5 2:6"


def test_a_merged_side_holds_for_all_its_rows():
    rows = [["id", "time", "side"], [1, 5], [2, 6], [3, 4]]
    data = workbook(lambda _, sheet: sheet.merge_range("C2:C3", "L"), Tasks=rows)
    assert sketch(data) == "1:5L 2:6L 3:4"


def test_an_id_is_read_as_it_is_shown():
    def pad(book, sheet):
        sheet.set_column(0, 0, None, book.add_format({"num_format": "000"}))

    assert sketch(workbook(pad, Tasks=TASKS)) == "001:5 002:6"


def with_formula(cell, result):
    rows = [["id", "time", "pred"], [1, 5], [2, None if cell == "B3" else 6]]
    return workbook(lambda _, sheet: sheet.write_formula(cell, "=A2", None, result), Tasks=rows)


def test_a_formula_gives_its_saved_result():
    assert sketch(with_formula("B3", 7.5)) == "1:5 2:7.5"


@pytest.mark.parametrize(
    ("cell", "result", "cause"),
    [("C3", "#REF!", "shows the error #REF!"), ("B3", 0, "saved without its result")],
)
def test_a_formula_without_a_result_is_a_fault(cell, result, cause):
    message = refusal(with_formula(cell, result))
    assert f"Row 3, column {cell[0]}" in message
    assert cause in message


def test_a_stray_cell_far_away_is_named_and_left():
    data = workbook(lambda _, sheet: sheet.write("XFD1048576", "x"), Tasks=TASKS)
    assert "far outside the table are not read: XFD1048576" in notes(data)


def test_a_sheet_of_parts():
    listed = [
        ["ID", "Part name", "Part no", "Used in task", "Qty per unit"],
        [1, "Bolt", "B-8", 2, 4],
        [2, "Nut", "007", None, "0,5"],
        [3, "Cloth", None, 1],
    ]
    found = parts(workbook(Tasks=TASKS, BOM=listed))
    assert found == {"1": ["1 × Cloth"], "2": ["4 × Bolt (B-8)", "0.5 × Nut (007)"]}


def test_a_sheet_of_parts_is_never_turned():
    listed = [["Task", "Part", "Stock number", "Qty"], ["s", "Bolt", 7, 2], ["t", "Nut", 8, 3]]
    tasks = [["id", "time"], ["s", 5], ["t", 6]]
    assert parts(workbook(Tasks=tasks, Parts=listed)) == {
        "s": ["2 × Bolt (7)"],
        "t": ["3 × Nut (8)"],
    }


def test_a_part_of_an_unknown_task():
    data = workbook(Tasks=TASKS, Parts=[["Task", "Part"], [9, "Bolt"]])
    assert "Sheet 'Parts', row 2, column A: There is no task '9'" in refusal(data)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2x Bolt M8, Washer x4", ["2 × Bolt M8", "4 × Washer"]),
        ("Bolt (B-8) x 2; Nut (3)", ["2 × Bolt (B-8)", "3 × Nut"]),
        ("Bolt M8 x 20", ["1 × Bolt M8 x 20"]),
        ("-", []),
    ],
)
def test_parts_in_a_cell(cell, expected):
    assert parts(f'id,time,parts\n1,5,"{cell}"\n') == {"1": expected}


def test_the_number_of_the_product_itself_is_not_a_part():
    assert parts("Part No,Op,Time\nX-100,10,5\nX-100,20,6\n") == {"10": [], "20": []}


@pytest.mark.parametrize("name", ["cart-korean.xlsx", "cart-1997.xls", "cart-libre.ods"])
def test_a_workbook_that_was_cut_short(name):
    assert "damaged" in refusal((INPUTS / name).read_bytes()[:1000])


def test_a_zip_archive_of_something_else():
    with ZipFile(file := BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "<document/>")
    assert "not an xlsx" in refusal(file.getvalue())


# One workbook, as LibreOffice saves it in each format. Its tasks have ids formatted as 000, a
# hidden row, a merged side, a comment, a formula with an empty result and a stray. Log is too big.
@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_the_three_formats_read_alike(ending):
    data = (INPUTS / f"untidy.{ending}").read_bytes()
    assert sketch(data, sheet="Tasks") == "007:90L 014:45L<007 021:30<014"
    reading = read(data, sheet="Tasks")
    assert [task.name for task in reading.product.tasks.values()] == [
        "Cut  to\nsize",
        "Sew",
        "Pack",
    ]
    assert {
        "Sheets not used: 'Log' and 'Broken' (hidden).",
        "Cells far outside the table are not read: IV65000.",
        "Hidden rows are read like the others: 1 in 'Tasks'.",
    } <= {*reading.notes}
    assert re.search("'Log' has values as far as row 60,001 .* with --sheet", refusal(data))
    assert "Row 2, column B: The cell shows the error #DIV/0!" in refusal(data, sheet="Broken")


@pytest.mark.parametrize("built_in", [21, 33, 45, 46, 47])
def test_a_clock_cell_in_a_built_in_format(built_in):
    def clock(book, sheet):
        sheet.write("B2", 90 / 86400, book.add_format({"num_format": built_in}))

    assert sketch(workbook(clock, Tasks=[["id", "time (s)"], [1]])) == "1:90"


def respelled(data, old, new):
    with ZipFile(BytesIO(data)) as source, ZipFile(file := BytesIO(), "w") as target:
        for name in source.namelist():
            xml = source.read(name).decode()
            target.writestr(name, re.sub(old, new, xml) if "worksheets/" in name else xml)
    return file.getvalue()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"', "'"),
        (r' r="\w+"', ""),
        ("><", ">\n  <"),
        (r'<c (r="\w+") (t="\w+")', r"<c \2 \1"),
        (r"<(/?)(\w+)( xmlns(?==))?", lambda m: f"<{m[1]}x:{m[2]}{' xmlns:x' if m[3] else ''}"),
        ("<v>#", "<!-- </row> --><v>&#35;"),
    ],
)
def test_a_failed_formula_is_found_however_the_xml_is_spelled(old, new):
    message = refusal(respelled(with_formula("C3", "#REF!"), old, new))
    assert "Row 3, column C: The cell shows the error #REF!" in message


def ods(tmp_path, **sheets):
    write_ods(**sheets)(file := tmp_path / "tasks.ods")
    return file.read_bytes()


def test_an_ods_formula_that_was_never_calculated(tmp_path):
    formula = "<table:table-cell table:formula='of:=IF([.A1];\"\";1)'/>"
    data = ods(tmp_path, Tasks=[ods_cells("id", "time", "pred"), ods_cells(1, 5) + formula])
    assert "Row 2, column C: The formula was saved without its result" in refusal(data)


def test_the_tasks_of_an_ods_file_are_found_past_a_sheet_that_is_large_only_as_ods(tmp_path):
    log = [ods_cells("x" * 10**6)] * 51
    data = ods(tmp_path, Log=log, Tasks=[ods_cells(*row) for row in TASKS])
    assert sketch(data) == sketch(data, sheet="Tasks") == "1:5 2:6"
    assert "too much in one row" in refusal(ods(tmp_path, Log=[ods_cells("x" * 6 * 10**7)]))


def test_a_few_bytes_that_stand_for_too_much_text(tmp_path):
    spaces = ods_cells('<text:s text:c="9000000000"/>')
    assert "too much text" in refusal(ods(tmp_path, Tasks=[spaces]))
    assert "too much text" in refusal(workbook(Tasks=[["x" * 32_000]] * 3200))
