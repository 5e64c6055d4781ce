"""A column of today's stations becomes the plan."""

import pytest

from linewright.domain.projection.balance import balance

from .making import INPUTS, notes, read, refusal, sketch


def chain_at(stations):
    return "id,time,pred,station\n1,5,,{}\n2,6,1,{}\n3,4,2,{}\n".format(*stations.split(","))


def test_the_balance_is_todays_line():
    line = balance(read((INPUTS / "cart-stations.csv").read_bytes()).product)
    assert [line.product.number(load) for load in line.loads.values()] == [60, 108, 60, 93]
    assert line.product.spell(line.product.cycle) == "108 s"


@pytest.mark.parametrize(
    "stations", ["1,1,2", "1,,2", "WS01,WS01,WS02", "OP10,OP10,OP20", "A,a,B", "Frame,Frame,End"]
)
def test_ways_to_write_a_station(stations):
    assert sketch(chain_at(stations)) == "1:5@1 2:6<1@1 3:4<2@2"


def test_stations_with_sides_make_a_two_sided_line():
    assert sketch(chain_at("1L,1-R,Station 2 left")) == "1:5@1-L 2:6<1@1-R 3:4<2@2-L"


@pytest.mark.parametrize(
    ("text", "options", "rule"),
    [
        (chain_at("2,1,2"), {}, "1 (at 2) must come before 2 (at 1)"),
        (chain_at("1,1,2"), {"cycle": "10"}, "exceed the cycle time of 10: 1 has 11"),
        (chain_at("1L,1R,2L"), {"cycle": "10"}, "waiting for the opposite side"),
        ("id,time,side,station\n1,5,L,1R\n", {}, "task 1 is done on the left but stands at 1-R"),
    ],
)
def test_a_rule_that_todays_stations_break_is_named(text, options, rule):
    assert rule in notes(text, **options)


def test_a_station_that_cannot_exist():
    assert "Row 2, column D: The station 0 cannot exist" in refusal(chain_at("0,1,1"))
    assert "one side" in refusal(chain_at("1L,1R,2L"), sides=1)
