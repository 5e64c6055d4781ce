"""One cart, in the shapes in which engineers keep their task lists."""

import pytest
from attrs import evolve

from linewright.infrastructure.importers import LayoutError, read_product
from tests.builders import VEHICLE, vehicle

from .making import INPUTS, notes, read, refusal

CART = read_product(INPUTS / "cart.csv").product


def sample(name):
    return (INPUTS / name).read_bytes()


def arcs(name):
    return {"arcs": sample(name).decode()}


def test_the_clean_cart():
    assert (len(CART.tasks), len(CART.precedences), CART.sides) == (12, 16, 2)
    assert CART.spell(sum(task.time for task in CART.tasks.values())) == "321 s"
    assert CART.predecessors["12"] == ["6", "7", "9", "11"]


def test_the_vehicle():
    assert read(VEHICLE.read_bytes(), cycle="4.00").product == vehicle()


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("cart-german.csv", "min"),
        ("cart-1997.xls", "s"),
        ("cart-libre.ods", "s"),
    ],
)
def test_other_formats_give_the_same_cart(name, unit):
    assert read(sample(name)).product == evolve(CART, unit=unit)


def test_clock_cells_give_the_same_cart_with_its_spreads():
    data = sample("cart-clock-cells.xlsx")
    assert read(data, columns={"spread": "none", "attributes": "none"}).product == CART
    assert read(data).product.tasks["1"].spread == 2_000_000


@pytest.mark.parametrize(
    ("name", "options", "unit"),
    [
        ("cart-turkish.xlsx", {}, None),
        ("cart-korean.xlsx", {}, "s"),
        ("cart-brackets.csv", {}, "s"),
        ("cart-codes.csv", {}, "min"),
        ("cart-no-ids.csv", arcs("cart-no-ids.arcs.csv"), None),
        ("cart-no-ids.csv", arcs("cart-backward.arcs.csv"), None),
        ("cart-headerless.txt", arcs("cart-headerless.arcs.txt"), None),
        ("cart-plant-workbook.xlsx", {"columns": {"time": "Standard time (s)"}}, "s"),
    ],
)
def test_other_shapes_give_the_same_times_and_network(name, options, unit):
    product = read(sample(name), **options).product
    order = product.order[::-1] if name == "cart-brackets.csv" else product.order
    number = dict(zip(order, CART.order, strict=True))
    assert product.unit == unit
    assert [product.tasks[task].time for task in order] == [t.time for t in CART.tasks.values()]
    assert {(number[a], number[b]) for a, b in product.precedences} == CART.precedences


def test_the_notes_say_how_the_file_was_read():
    told = notes(sample("cart-plant-workbook.xlsx"), columns={"time": "Standard time (s)"})
    for fact in (
        "sheet 'Study', with the header in row 7",
        "id = 'Code', name = 'Operation', time = 'Standard time (s)'",
        "Columns kept as attributes: 'Observed time (s)'",
        "20 ('Total') and 22 ('Approved by:')",
        "Sheets not used: 'Notes'",
        "Unit: s",
    ):
        assert fact in told


def test_two_time_columns_are_refused_with_the_layout_so_far():
    with pytest.raises(
        LayoutError, match=r"'Observed time \(s\)' .* and 'Standard.*`columns`"
    ) as error:
        read(sample("cart-plant-workbook.xlsx"))
    assert error.value.layout.sheet == "Study"
    assert "Standard time (s)" in error.value.layout.headers


def test_lists_that_a_spreadsheet_made_numbers_are_refused():
    message = refusal(sample("cart-lists-as-numbers.xlsx"))
    assert "3 faults" in message
    assert "Row 12, column C" in message
    assert "`1,1` or `1,10`" in message


def test_all_faults_come_in_one_message():
    _, *faults = refusal(sample("bad-several.csv")).splitlines()
    expected = [
        ("Row 2, column C", "loop"),
        ("Row 5, column B", "'abc' is not a number"),
        ("Row 6, column A", "'4' is repeated"),
        ("Row 7, column B", "negative"),
        ("Row 7, column C", "no task '99'"),
    ]
    for fault, (place, cause) in zip(faults, expected, strict=True):
        assert place in fault
        assert cause in fault


def test_a_failed_formula_in_an_old_workbook_is_not_an_empty_cell():
    message = refusal(sample("cart-1997.xls"), sheet="Broken")
    assert "Row 5, column F: The cell shows the error #REF!" in message
