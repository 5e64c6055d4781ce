"""The ways to write a time."""

from datetime import time

import pytest

from linewright.domain.model.times import TICKS

from .making import read, refusal, sketch, workbook


def column(header, cells):
    return f"id;{header}\n" + "".join(f"{at};{cell}\n" for at, cell in enumerate(cells, 1))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Time (s)", ["90", "4.5e1"]),
        ("Zeit [min]", ["1,5", ",75"]),
        ("Zeit [min]", ["1,500", "0,750"]),
        ("Time (h)", ["0.025", "0.0125"]),
        ("Time (TMU)", ["2 500", "1 250"]),
        ("Time (ms)", ["90,000.0", "45000"]),
        ("Durée (cmn)", ["150", "75"]),
        ("Zeit in 1/100 min", ["150", "75"]),
        ("Time (hundredths of a minute)", ["150", "75"]),
        ("Time (s)", ["1.5 min", "45"]),
        ("Time;Unit", ["1.5;min", "45;s"]),
        ("Time", ["1m30s", "45 Sek."]),
        ("Time", ["1min30", "45s"]),
        ("Time", ["1'30\"", '45"']),
        ("Time", ["1分30秒", "45秒"]),
        ("Time", ["PT1M30S", "PT45S"]),
        ("Time (mm:ss)", ["1:30", "0:45"]),
        ("Time", ["0:01:30", "00:00:45.0"]),
        ("Time", ["0 days 00:01:30", "12:00:45 AM"]),
    ],
)
def test_ninety_and_forty_five_seconds(header, cells):
    product = read(column(header, cells)).product
    assert product.unit
    assert [task.time for task in product.tasks.values()] == [90 * TICKS["s"], 45 * TICKS["s"]]


def test_a_header_can_say_that_clock_times_count_hours():
    assert sketch(column("Time (hh:mm)", ["1:30"])) == "1:5400"


@pytest.mark.parametrize("title", ["All times in minutes", "Unit:;min"])
def test_a_title_can_give_the_unit(title):
    assert read(f"{title}\n{column('Time', [5])}").product.unit == "min"


def test_the_unit_of_a_cycle_time_in_the_title_is_not_that_of_the_tasks():
    assert read(f"Cycle time in minutes\n{column('Time', [5])}").product.unit is None


@pytest.mark.parametrize(
    ("content", "options", "settled"),
    [
        (column("Time", ["1.200", "950"]), {"decimal": "comma"}, "1:1200 2:950"),
        (column("Time", ["1,200", "950"]), {"decimal": "comma"}, "1:1.2 2:950"),
        (column("Time", ["1 min", "30"]), {"unit": "s"}, "1:60 2:30"),
        (workbook(Tasks=[["id", "time"], [1, time(1, 30)]]), {"unit": "s"}, "1:90"),
    ],
    ids=["point", "comma", "plain number", "hours or minutes"],
)
def test_doubt_is_refused_until_a_flag_settles_it(content, options, settled):
    assert f"--{next(iter(options))}" in refusal(content)
    assert sketch(content, **options) == settled


@pytest.mark.parametrize("cell", ["nan", "inf", "10-12", "12%", "-1", "#DIV/0!", "1e30", "5 kg"])
def test_what_is_not_a_time(cell):
    assert "Row 3, column B" in refusal(column("Time", [5, cell]))


@pytest.mark.parametrize(
    ("header", "options", "cause"),
    [
        ("Time (mm.ss)", {}, "may be a decimal or a clock time"),
        ("Time (x10 s)", {}, "has a factor"),
        ("Time (s)", {"unit": "min"}, "--unit says min"),
    ],
)
def test_units_that_cannot_be_trusted(header, options, cause):
    assert cause in refusal(column(header, ["1.30"]), **options)
