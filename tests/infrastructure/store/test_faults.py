"""Quick forms of the trials that benchmarks/faults.py runs at full size."""

from benchmarks.faults import kill_writers, race_writers


def test_writers_killed_in_mid_write_lose_nothing_acknowledged(location):
    trial = kill_writers(location, kills=4)
    assert trial.acknowledged >= 4
    assert (trial.lost, trial.partial, trial.verified) == (0, 0, True)


def test_racing_writers_all_get_their_edits_in(location):
    trial = race_writers(location, processes=4, edits=10)
    assert (trial.acknowledged, trial.lost, trial.partial, trial.verified) == (40, 0, 0, True)
