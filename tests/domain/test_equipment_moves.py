from attrs import evolve

from linewright.domain.history.diff import diff
from linewright.domain.model.station import Equipment, Station
from linewright.domain.projection.balance import balance
from tests.plants import ONE, described

PRESS = {"needs": ("press",)}


def placed(places, time=1, **line):
    """Each digit is the station of a task that needs a press."""
    tasks = {f"t{index}": (time, PRESS) for index in range(len(places))}
    homes = dict(zip(tasks, (Station(int(at)) for at in places), strict=True))
    return described(tasks, homes=homes, manual=True, **line)


def moves(old, new):
    changes = diff(balance(old), balance(new))
    return list(map(changes.spell_move, changes.equipment_moves))


def test_equipment_stays_where_it_is_still_needed():
    assert moves(placed("12"), placed("21")) == []
    assert moves(placed("12"), placed("23")) == ["press moves from 1 to 3"]
    assert moves(placed("11"), placed("12")) == ["press is now needed at 2"]
    assert moves(placed("12"), placed("11")) == ["press is no longer needed at 2"]


def test_equipment_goes_with_its_tasks():
    new = placed("43", station_names={Station(4): "ST40"})
    assert moves(placed("12"), new) == ["press moves from 1 to ST40", "press moves from 2 to 3"]


def test_equipment_that_a_rule_places_stands_there_unused():
    rule = {"press": Equipment((Station(1), Station(2)))}
    assert moves(placed("1", equipment=rule), placed("2", equipment=rule)) == []


def test_each_copy_needs_its_own():
    old = placed("1", 20, parallel=True)
    new = evolve(placed("2", 20, parallel=True), cycle=7 * ONE)
    assert moves(old, new) == ["press ×2 moves from 1 to 2", "press is now needed at 2"]


def test_a_line_with_no_cycle_time_moves_nothing():
    assert moves(evolve(placed("1"), cycle=None), placed("1")) == []
