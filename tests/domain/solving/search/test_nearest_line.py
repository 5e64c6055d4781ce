from random import Random

from linewright.domain.projection.balance import balance
from linewright.domain.projection.plan import with_plan
from linewright.domain.solving.goal import Goal
from linewright.domain.solving.instance.compile import compile_instance
from linewright.domain.solving.instance.question import Placement, Question
from linewright.domain.solving.search.descent import Descent
from linewright.domain.solving.search.homes import Homes
from linewright.domain.solving.search.incumbent import Incumbent
from linewright.domain.solving.search.nearest_line import move_nearer
from linewright.domain.solving.search.space import Space
from linewright.domain.solving.search.strategy import search
from tests.builders import product_of, vehicle
from tests.checker import faults
from tests.domain.solving.search.lines import finish, ruled_line


def steadied(product, goal):
    """The disruption of a best line, before and after."""
    instance = compile_instance(product)
    incumbent, homes = Incumbent(instance, goal), Homes(instance, balance(product))
    search(incumbent, 0, lambda: False)
    if incumbent.line is None:
        return None
    best, before = incumbent.best, homes.disruption(incumbent.line)
    move_nearer(incumbent, homes, 0, lambda: False)
    cycle = 10**9 if goal.minimize == "cycle" else None
    assert not faults(product, instance.schedule_of(incumbent.line), cycle)
    assert incumbent.best == best
    return before, homes.disruption(incumbent.line)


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
    instance = compile_instance(product)
    space, homes = Space(instance, Question(5, 5, 2, 2)), Homes(instance, balance(product))
    line = tuple(Placement(1 + task % 2, 0, task // 2 * 2) for task in range(6))
    descent = Descent(space, homes, line)
    finish(descent.run())
    assert (homes.disruption(line).splits, homes.disruption(descent.line()).splits) == (5, 2)
