from random import Random

from attrs import evolve

from linewright.domain.balance import balance
from linewright.domain.goal import Goal
from linewright.domain.search.homes import Homes
from linewright.domain.search.instance import instance_of
from linewright.domain.search.question import Placement
from linewright.domain.search.record import Record
from linewright.domain.search.steady import steady
from linewright.domain.search.strategy import search
from tests.builders import product_of, vehicle
from tests.checker import faults
from tests.domain.search.lines import ruled_line


def steadied(product, goal, beats, line=None):
    """The upset of a best line, before and after."""
    instance = instance_of(product)
    record, homes = Record(instance, product, goal), Homes(instance, balance(product))
    if line:
        record.offer(line)
    else:
        search(record, 0, lambda: False)
    if record.line is None:
        return None
    best, before = record.best, homes.upset(record.line)
    steady(record, homes, 0, beats, lambda: False)
    cycle = 10**9 if goal.minimize == "cycle" else None
    assert not faults(product, instance.schedule_of(record.line), cycle)
    assert record.best == best
    return before, homes.upset(record.line)


def check_steady(seed):
    random = Random(seed)
    goal = random.choice([Goal(), Goal("positions"), Goal("cycle", 5), Goal("load", 6)])
    before, after = steadied(ruled_line(random, 7), goal, random.choice([0, 100])) or (0, 0)
    assert after <= before, seed
    return after < before


def test_steadying_breaks_no_rule_and_never_makes_a_line_worse():
    assert sum(map(check_steady, range(200))) > 20


def test_the_vehicle_loses_a_station_with_most_tasks_where_they_were():
    before, after = steadied(vehicle(), Goal(), 2000)
    assert after.moves < 30 < before.moves


def test_list_neighbours_go_to_one_worker():
    product = product_of("a:2 b:2 c:2 d:2 e:1 f:1", cycle=5)
    places = [(1, 0), (2, 0), (1, 2), (2, 2), (1, 4), (2, 4)]
    line = tuple(Placement(position, 0, start) for position, start in places)
    before, after = steadied(evolve(product, cycle=None), Goal("cycle", 2), 0, line)
    assert (before.splits, after.splits) == (5, 2)
