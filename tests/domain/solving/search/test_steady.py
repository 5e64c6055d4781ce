from random import Random

from linewright.domain.projection.balance import balance
from linewright.domain.projection.plan import with_plan
from linewright.domain.solving.goal import Goal
from linewright.domain.solving.instance.instance import instance_of
from linewright.domain.solving.instance.question import Placement, Question
from linewright.domain.solving.search.descent import Tidier
from linewright.domain.solving.search.homes import Homes
from linewright.domain.solving.search.incumbent import Record
from linewright.domain.solving.search.nearest_line import steady
from linewright.domain.solving.search.space import Space
from linewright.domain.solving.search.strategy import search
from tests.builders import product_of, vehicle
from tests.checker import faults
from tests.domain.solving.search.lines import finish, ruled_line


def steadied(product, goal):
    """The upset of a best line, before and after."""
    instance = instance_of(product)
    record, homes = Record(instance, product, goal), Homes(instance, balance(product))
    search(record, 0, lambda: False)
    if record.line is None:
        return None
    best, before = record.best, homes.upset(record.line)
    steady(record, homes, 0, lambda: False)
    cycle = 10**9 if goal.minimize == "cycle" else None
    assert not faults(product, instance.schedule_of(record.line), cycle)
    assert record.best == best
    return before, homes.upset(record.line)


def check_steady(seed):
    random = Random(seed)
    goal = random.choice([Goal(), Goal("positions"), Goal("cycle", 5), Goal("load", 6)])
    before, after = steadied(ruled_line(random, 7), goal) or (0, 0)
    assert after <= before, seed
    return after < before


def test_steadying_breaks_no_rule_and_never_makes_a_line_worse():
    assert sum(map(check_steady, range(100))) > 10


def test_the_vehicle_loses_a_station_with_most_tasks_where_they_were():
    planned = with_plan(vehicle(), balance(vehicle()).assignments.values())
    before, after = steadied(vehicle(), Goal())
    assert after.moves < before.moves / 2
    assert steadied(planned, Goal())[1].moves < 25


def test_tidying_gives_list_neighbours_to_one_worker():
    product = product_of("a:2 b:2 c:2 d:2 e:1 f:1")
    instance = instance_of(product)
    space, homes = Space(instance, Question(5, 5, 2, 2)), Homes(instance, balance(product))
    line = tuple(Placement(1 + task % 2, 0, task // 2 * 2) for task in range(6))
    tidier = Tidier(space, homes, line)
    finish(tidier.run())
    assert (homes.upset(line).splits, homes.upset(tidier.line()).splits) == (5, 2)
