from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from linewright.domain.commands.line import SetLine
from linewright.domain.errors import RefusedError
from linewright.domain.events import evolve
from linewright.domain.model.product import Product
from linewright.domain.model.times import TICKS, format_time, parse_time, spell_time
from linewright.domain.projection.balance import balance
from tests.builders import product_of


@pytest.mark.parametrize("text", ["1.5", "90s", "1.5min", " 90 S ", "0.025h", "2500tmu", 1.5])
def test_a_time_is_the_same_however_it_is_written(text):
    assert parse_time(text, "min") == 90_000_000


def test_times_add_up_exactly():
    assert parse_time("0.1", "min") + parse_time("0.2", "min") == parse_time("0.3", "min")
    assert 3 * parse_time("20s", "min") == parse_time("1", "min")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("abc", "not a number"),
        ("", "not a number"),
        ("nan", "not a number"),
        ("inf", "not a number"),
        ("1,5,0", "not a number"),
        ("1,250.5", "not a number"),
        ("1,", "not a number"),
        ("1:5", "not a number"),
        ("1:75", "not a number"),
        ("1,250", "Write 1.250 or 1250"),
        ("27,000 s", "Write 27.000s or 27000s"),
        ("1:30 s", "Write 1:30min or 1:30h"),
        ("-0:30", "negative"),
        ("3 days", "not a number"),
        ("-1", "negative"),
        ("1e999", "too long"),
    ],
)
def test_a_bad_time_is_refused_with_its_cause(text, cause):
    with pytest.raises(RefusedError, match=cause):
        parse_time(text, "s")


@pytest.mark.parametrize(
    ("text", "unit", "seconds"),
    [
        ("12,5", "s", 12.5),
        ("12,5", None, 12.5),
        ("0,125", "s", 0.125),
        ("1,5min", "s", 90),
        ("1.250", "s", 1.25),
        ("1:30", "s", 90),
        ("1:30", "min", 90),
        ("1:30", "TMU", 90),
        ("1:30,5", "min", 90.5),
        ("90:00", "s", 5400),
        ("0:01:30", "h", 90),
        ("1:30", "h", 5400),
        ("1:30 min", "h", 90),
        ("1:30h", "s", 5400),
    ],
)
def test_clock_times_and_decimal_commas(text, unit, seconds):
    assert parse_time(text, unit) == seconds * 1_000_000


@pytest.mark.parametrize("text", ["7:30", "7:30:00", "7:30h", "7,5h", "450:00min"])
@pytest.mark.parametrize("unit", [None, "s", "min"])
def test_the_time_available_is_in_hours_and_minutes(text, unit):
    empty = Product(unit=unit)
    events = SetLine(demand=100, available=text).decide(empty).events
    assert evolve(empty, events).cycle == 270_000_000


def test_a_time_available_of_over_a_day_needs_its_unit():
    with pytest.raises(RefusedError, match="Write 450:00min or 450:00h"):
        SetLine(demand=100, available="450:00").decide(Product(unit="s"))


@pytest.mark.parametrize("text", ["90s", "1:30"])
def test_a_unit_cannot_be_converted_to_no_unit(text):
    with pytest.raises(RefusedError, match="state their unit"):
        parse_time(text, None)


def test_times_print_as_they_were_typed():
    assert spell_time(parse_time("4", "min"), "min") == "4.00 min"
    assert spell_time(parse_time("24", None), None) == "24"
    assert format_time(parse_time("0.125", "min"), "min") == "0.125"
    assert format_time(parse_time("20s", "min"), "min") == "0.3333"


@pytest.mark.parametrize(
    ("typed", "unit", "shown"),
    [
        ("337.5", "s", "337.5"),
        ("210.9375", "s", "210.9375"),
        ("306.818181", "s", "306.82"),
        ("306.818181s", "min", "5.114"),
        ("0.00125", "h", "0.00125"),
        ("20s", "h", "0.005556"),
        ("0.000001", None, "0.000001"),
    ],
)
def test_a_time_that_comes_from_a_division_is_rounded(typed, unit, shown):
    assert format_time(parse_time(typed, unit), unit) == shown


@given(st.integers(0, 10**10), st.integers(1, 20_000), st.sampled_from(list(TICKS)))
def test_times_that_are_kept_apart_print_in_their_order(short, gap, unit):
    pair = short, short + gap
    first, second = (Decimal(format_time(each, unit, unlike=pair)) for each in pair)
    assert first < second


def test_a_task_just_over_the_cycle_does_not_print_like_it():
    product = product_of("a:306820000", cycle=306_818_181)
    assert "takes 306.82, longer than the cycle time of 306.818." in str(balance(product).problems)
