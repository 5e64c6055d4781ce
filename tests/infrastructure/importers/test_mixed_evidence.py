"""Cells, rows and sheets that disagree with one another, or that pass for something else."""

from decimal import Decimal

import pytest

from .fan import as_workbook
from .making import notes, read, refusal, sketch


def observed(header, *cells):
    return f"id;Observed time;{header}\n" + "".join(f"{n};10;{c}\n" for n, c in enumerate(cells, 1))


@pytest.mark.parametrize(
    ("cells", "times"),
    [
        (("1.12", "12%"), "1:11.2 2:11.2"),
        (("1.12", "0"), "1:11.2 2:10"),
        (("112%", "115%"), "1:11.2 2:11.5"),
        (("12", "1.5"), "1:11.2 2:10.15"),
        (("80%", "110%"), "1:18 2:21"),
    ],
)
def test_an_allowance_is_added_or_is_the_whole_factor(cells, times):
    assert sketch(observed("Allowance", *cells)) == times


@pytest.mark.parametrize(
    "column",
    [
        ("Rating", "110", "0.9"),
        ("Allowance", "12", "0.15"),
        ("Allowance", "1.12", "0.15"),
        ("Allowance %", "1.5", "1"),
    ],
)
def test_factors_on_two_scales_are_asked_about(column):
    assert "Write each with a per cent sign" in refusal(observed(*column))


def test_a_model_called_base_does_not_say_that_its_times_are_rated():
    assert "rating=Rating" in refusal("id;Model Base;Model Sport;Rating\n1;10;12;110\n2;9;9;90\n")


@pytest.mark.parametrize(
    "text",
    [
        "id;time;Take rate %\n1;9;0.5\n2;4;0\n3;6;0.8\nTotal;19;1.3\n",
        "time;Rate\n9;0.5\n4;0\n6;0.8\n",
    ],
)
def test_rates_are_judged_by_the_tasks_alone(text):
    rates = [task.rate for task in read(text).product.tasks.values()]
    assert rates == [Decimal("0.5"), 0, Decimal("0.8")]


def test_a_column_of_variations_has_one_scale():
    product = read("id;time;CV %\n1;10;0.2\n2;10;5\n").product
    assert [product.number(task.spread) for task in product.tasks.values()] == [0.02, 0.5]


@pytest.mark.parametrize(
    "text",
    [
        "id;name;Model A;Model B\n1;Pour;10;12\n2;Fit;4;4\n3;Mix;30;10\n",
        "name;Model A;Model B\nPour;10;12\nMix;30;10\nFit;4;4\n",
    ],
)
def test_a_task_called_mix_is_no_row_of_demands(text):
    product = read(text).product
    assert (len(product.tasks), product.models) == (3, {"A": 1, "B": 1})


@pytest.mark.parametrize(
    ("models", "label"),
    [("Base Sport", "Time Base+Time Sport"), ("Base Sport Van Cab", "Time Base:Time Cab")],
)
def test_the_question_on_several_times_names_the_choice_that_reads_them_as_models(models, label):
    names = models.split()
    rows = (";".join(str(task + at) for at, _ in enumerate(names)) for task in (5, 20))
    text = ";".join(f"Time {name}" for name in names) + "\n" + "\n".join(rows)
    assert f'--column "model={label}"' in refusal(text)
    assert [*read(text, columns={"model": label}).product.models] == names


def test_a_task_with_no_tick_does_not_lose_its_time():
    text = "id;time;A1;B1\n1;10;x;x\n2;30;;\n"
    assert "Row 3: No model is ticked" in refusal(text, columns={"model": "C:D"})


def test_a_tasks_later_rows_add_their_parts_and_are_named_where_they_disagree():
    text = (
        "id;model;time;side;parts;demand\n1;Base;10;L;Bolt;60\n1;Sport;12;R;Bolt, Nut;40\n"
        "2;All;4;L;;\n3;Base;4;L;;60\n3;Sport;5;;;40\n"
    )
    product = read(text).product
    assert [str(part) for part in product.tasks["1"].parts] == ["1 × Bolt", "1 × Nut"]
    assert product.models == {"Base": 60, "Sport": 40}
    assert "first row gives its side. 'side' says otherwise in row 3," in notes(text)


def test_a_blank_in_a_table_of_demands_is_a_fault():
    book = as_workbook(Work="id;Model A;Model B\n1;5;6\n2;4;4\n", Mix="Model;Demand\nA;60\nB;\n")
    assert "Model 'B' has no demand" in refusal(book)


def test_the_models_sheets_share_one_numbering_of_stations():
    head = "id;name;time;station\n"
    book = as_workbook(
        **{
            "Model A": f"{head}1;Cut;5;ST10\n2;Sew;5;ST20\n3;Iron;5;ST30\n",
            "Model B": f"{head}1;Cut;5;ST30\n3;Iron;5;ST30\n4;Pack;5;ST30\n",
        }
    )
    assert sketch(book) == "1:5@1 2:5@2 3:5@3 4:5@3"
    assert "'ST10' is 1, 'ST20' is 2 and 'ST30' is 3." in notes(book)
    assert "gives its station. 'Model B' says otherwise for task 1," in notes(book)


def test_a_letter_after_its_number_makes_another_station():
    assert sketch("id;time;station\n1;5;ST20\n2;5;ST10A\n3;5;ST10\n") == "1:5@3 2:5@2 3:5@1"


def test_attributes_are_told_from_columns_that_are_not_used():
    text = "id;time;Strain;Remark\n1;5;#N/A;\n2;5;3;\n"
    assert [column.is_attribute for column in read(text).layout.window_columns] == [0, 0, 1, 0]
    assert "kept as attributes: 'Strain'.\nColumns not used: 'Remark'." in notes(text)
    assert "Warning: 'Strain' is not read in row 2" in notes(text)


def test_a_model_that_comes_or_goes_leaves_the_others_their_demands():
    stored = read("id;Model A (60%);Model B (30%);Model C (10%)\n1;5;6;7\n").product
    revised = "id;Model A;Model B;Model D\n1;5;6;8\n"
    assert read(revised, stored=stored).product.models == {"A": 60, "B": 30, "D": 45}
    assert "Warning: no demand is given for D" in notes(revised, stored=stored)


def test_a_slip_in_a_models_name_makes_no_other_model():
    text = "id;model;time\n1;Base;5\n1;Sport;6\n2;base;4\n2;Sport.;7\n"
    assert [*read(text).product.models] == ["Base", "Sport"]


@pytest.mark.parametrize("names", [("GT", "GT+"), ("1.6 TDI", "16 TDI")])
def test_models_that_differ_by_a_sign_keep_their_own_demands(names):
    text = "Task;Model {};Model {}\nCut;5;6\nSew;4;7\nDemand;70;30\n".format(*names)
    product = read(text).product
    assert product.models == dict(zip(names, (70, 30), strict=True))
    assert read(text, stored=product).product == product


def test_the_question_on_repeated_ids_shows_the_names_that_differ():
    text = "id;name;model;time\n1;Cut;A;5\n1;Cut out;B;6\n2;Sew;A;4\n2;Sew;B;7\n"
    assert "One id has the names 'Cut' and 'Cut out'" in refusal(text)
