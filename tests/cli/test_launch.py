import json

import pytest


@pytest.fixture
def mowers(run):
    run("demo mowers")
    before = run("log --json").stdout
    yield lambda line: json.loads(run(f"{line} --json").stdout)
    assert run("log --json").stdout == before


def test_sequence_shows_both_orders(run, mowers):
    found = mowers("sequence --units 10")
    assert sorted(found["order"]) == sorted(found["level"]["order"])
    assert found["overload"] == sum(each["overload"] for each in found["stations"])
    assert (found["overload"] < found["level"]["overload"], found["optimal"]) == (True, True)
    assert "in the level order. Proven optimal." in run("sequence --units 10").stdout
    assert "--units takes a whole number" in run("sequence --units 0", 1).stderr


def test_simulate_gives_every_station_its_chance(run, mowers):
    found = mowers("simulate --units 10 --seed 3")
    assert [each["station"] for each in found["stations"]] == list(mowers("balance")["loads"])
    assert 0 < max(each["overrun"] for each in found["stations"]) <= found["overrun"] <= 1
    assert "█" in run("simulate --units 10").stdout


def test_a_plain_line_is_simulated_with_a_percentage(run):
    run("demo trike")
    assert "--spread 10% gives them all one" in run("simulate --units 50").stdout
    assert json.loads(run("simulate --units 50 --spread 20% --json").stdout)["overrun"] > 0
    assert "only one order" in run("sequence").stdout
    assert "no peak would save" in run("peaks", 1).stderr
    assert "no models" in run("compare --mix A=1", 1).stderr


def test_compare_shows_the_same_stations_under_another_mix(run, mowers):
    now, other = mowers("compare --mix Push=0,Drive=0")
    assert (now["mix"], now["problems"], other["mix"]) == (None, [], "Push=0,Drive=0")
    assert (list(other["loads"]), bool(other["problems"])) == (list(now["loads"]), True)
    assert "Problem: Mix 1: Station" in run("compare --mix Push=0,Drive=0").stdout
    run("compare 1 head --mix Push=1", 2)


def test_peaks_gives_a_line_for_each(run, mowers):
    lower, own = mowers("peaks 100% --time-limit 1")
    assert (lower["peak"], own["peak"], own["saved"]) == (1, 1.25, 0)
    assert lower["saved"] == own["workers"] - lower["workers"] <= 0
    assert "write 120%" in run("peaks 120", 1).stderr


def test_compare_and_sweep_count_workers(run):
    run("demo shirt")
    assert "Workers" in run("compare 1 head").stdout
    (band,) = json.loads(run("sweep 0.8 0.8 --time-limit 0.5 --json").stdout)
    assert band["workers"] > band["stations"]
    assert band["cycle"] == band["until"] == 0.8


@pytest.mark.parametrize(
    ("subjects", "words"),
    [
        ("sequence units=8", "8 units"),
        ("simulation units=8 seed=2 spread=5%", "5% of its time"),
        ("mixes Push=0,Drive=0", "breaks under Mix 1"),
        ("peaks 130% seconds=0.2", "125% (now)"),
        ("sweep 90 90 seconds=0.2", "Workers by cycle time"),
    ],
)
def test_each_study_has_a_report(run, mowers, subjects, words):
    assert words in run(f"report {subjects}").stdout


def test_a_report_refuses_what_it_does_not_take(run, mowers):
    assert "takes units=…, not '8'" in run("report sequence 8", 1).stderr
    assert "two cycle times" in run("report sweep 8", 1).stderr
