import pytest

from linewright.domain.errors import RefusedError
from linewright.domain.model.times import format_time, parse_time, spell_time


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
        ("1,5", "not a number"),
        ("3 days", "not a number"),
        ("-1", "negative"),
        ("1e999", "too long"),
    ],
)
def test_a_bad_time_is_refused_with_its_cause(text, cause):
    with pytest.raises(RefusedError, match=cause):
        parse_time(text, "s")


def test_a_unit_cannot_be_converted_to_no_unit():
    with pytest.raises(RefusedError, match="--unit"):
        parse_time("90s", None)


def test_times_print_as_they_were_typed():
    assert spell_time(parse_time("4", "min"), "min") == "4.00 min"
    assert spell_time(parse_time("24", None), None) == "24"
    assert format_time(parse_time("0.125", "min"), "min") == "0.125"
    assert format_time(parse_time("20s", "min"), "min") == "0.3333"
