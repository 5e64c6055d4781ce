from decimal import Decimal

import pytest
from attrs import evolve as replace
from hypothesis import given
from hypothesis import strategies as st

from linewright.domain.commands.constraints import (
    AddFixture,
    GroupTasks,
    LockTask,
    RemoveFixture,
    UngroupTasks,
    UnlockTask,
)
from linewright.domain.commands.line import SetLimit, SetLine
from linewright.domain.commands.listing import MoveEarlier, MoveLater, SortList
from linewright.domain.commands.plan import MoveTasks
from linewright.domain.commands.precedences import Link, Unlink
from linewright.domain.commands.tasks import AddPart, AddTask, EditTask, RemovePart, RemoveTask
from linewright.domain.errors import RefusedError
from linewright.domain.events import evolve
from linewright.domain.model.precedence import reachable
from linewright.domain.model.product import Product
from linewright.domain.model.station import Lock, Station
from linewright.domain.model.statistics import product_statistics
from linewright.domain.model.task import Part
from linewright.domain.projection.balance import balance
from tests.builders import minutes, product_of, products, vehicle


def after(product, *commands):
    for command in commands:
        product = evolve(product, command.decide(product).events)
    return product


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (AddTask("5", 1), "already exists"),
        (AddTask(" ", 1), "cannot be empty"),
        (AddTask("a\nb", 1), "line break"),
        (AddTask("x", 1, after=["nope"]), "no task 'nope'"),
        (AddTask("x", 1, side="up"), "not a side"),
        (AddTask("x", 1, name="\udcff"), "not text"),
        (EditTask("5", time=-1), "negative"),
        (Link("14", "3"), "closes the loop 3 → 5 → 14 → 3"),
        (Link("3", "3"), "cannot precede itself"),
        (Unlink("3", "14"), "no link 3 → 14. The order still follows from 3 → 5 → 14"),
        (AddPart("5", "Bolt", quantity="0"), "quantity"),
        (AddPart("5", "Bolt", quantity="nan"), "quantity"),
        (RemovePart("5", "Bolt"), "no part 'Bolt'"),
        (SetLine(cycle=0), "more than 0"),
        (SetLine(demand=10), "both the demand and the time"),
        (SetLine(demand=0, available="8h"), "more than 0"),
        (SetLine(sides=3), "1 or 2 sides"),
        (SetLimit("3", 1), "Say 3-L or 3-R"),
        (SetLimit("0-L", 1), "cannot exist"),
        (SetLimit("3-X", 1), "not a station"),
        (LockTask("15", "2-R"), "done on the left"),
        (UnlockTask("15"), "not locked"),
        (GroupTasks(["1", "1"]), "at least two"),
        (UngroupTasks(["1"]), "No group"),
        (RemoveFixture("7"), "no fixture"),
        (MoveTasks(["16"], "3-L"), "done on the right"),
        (MoveEarlier("1"), "already at the first position"),
        (SortList("luck"), "not a way to sort"),
    ],
)
def test_a_bad_command_is_refused_with_its_cause(command, cause):
    with pytest.raises(RefusedError, match=cause):
        command.decide(vehicle())


def test_stations_are_checked_against_the_line():
    with pytest.raises(RefusedError, match="one side"):
        SetLimit("3-L", 1).decide(product_of("a:1", cycle=5))
    with pytest.raises(RefusedError, match="floor ends at 34"):
        AddFixture("35", "1").decide(replace(vehicle(), floor=34))


@given(products(homes=True, groups=True), st.data())
def test_removing_a_task_keeps_the_order_of_the_others(product, data):
    gone = data.draw(st.sampled_from(product.order))
    rest = after(product, RemoveTask(gone))
    assert gone not in str(rest)
    for task in rest.order:
        assert reachable(rest.successors, [task]) == reachable(product.successors, [task]) - {gone}


def test_removing_a_task_says_which_precedences_it_adds():
    decision = RemoveTask("b").decide(product_of("a:1 b:1 c:1 d:1", "a>b b>c b>d a>d"))
    assert decision.notices == ["The order that task b implied is kept: added a → c."]


def test_parts_are_set_searched_and_removed():
    product = after(
        vehicle(), AddPart("5", "Hex bolt", "HB-8", 2), AddPart("5", "Hex bolt", "HB-8", "2.5")
    )
    assert product.tasks["5"].parts == (Part("Hex bolt", "HB-8", Decimal("2.5")),)
    assert product.tasks["5"].mentions("hb-8 BOLT")
    assert after(product, RemovePart("5", "HB-8")) == vehicle()


def test_the_cycle_time_follows_from_demand():
    assert after(vehicle(), SetLine(demand=100, available="7.5h")).cycle == minutes("4.5")
    assert after(vehicle(), SetLine(demand=7, available=30)).cycle * 7 <= minutes(30)


def test_stating_a_unit_keeps_numbers_and_changing_it_keeps_lengths():
    plain = after(Product(), AddTask("a", 2), SetLine(cycle=5), SetLimit("1", 3))
    stated = after(plain, SetLine(unit="min"))
    assert (stated.tasks["a"].time, stated.cycle) == (minutes(2), minutes(5))
    assert stated.limits == {Station(1): minutes(3)}
    assert after(stated, SetLine(unit="s")).spell(stated.cycle) == "300 s"


def test_an_empty_product_takes_the_unit_of_its_first_time():
    product = after(Product(), AddTask("a", "90s"), AddTask("b", "1.5min"), AddTask("c", 90))
    assert {product.spell(task.time) for task in product.tasks.values()} == {"90 s"}


def test_the_number_of_sides_cannot_strand_a_lock():
    with pytest.raises(RefusedError, match="the lock of task 1"):
        after(vehicle(), LockTask("1"), SetLine(sides=1))


def test_a_bare_lock_holds_the_present_station_and_start():
    assert after(vehicle(), LockTask("17")).locks == {"17": Lock(Station(2, "L"), minutes("0.53"))}


def test_groups_that_share_a_task_become_one():
    product = after(vehicle(), GroupTasks(["1", "2"]), GroupTasks(["2", "3"]))
    assert product.groups == {("1", "2", "3")}
    assert not after(product, UngroupTasks(["1", "3"])).groups


@pytest.mark.parametrize(("command", "step"), [(MoveEarlier, -1), (MoveLater, 1)])
def test_a_task_lands_at_the_neighbouring_position_or_is_told_why_not(command, step):
    product, landed = vehicle(), 0
    before = balance(product).assignments
    for task in product.order[::4]:
        try:
            moved = after(product, command(task))
        except RefusedError as error:
            assert task in str(error)  # noqa: PT017
        else:
            assert balance(moved).assignments[task].position == before[task].position + step
            assert replace(moved, order=product.order) == product
            landed += 1
    assert landed > 15


def test_earlier_names_the_predecessor_that_stops_it():
    with pytest.raises(RefusedError, match="must wait for task a"):
        MoveEarlier("b").decide(product_of("a:6 b:6", "a>b", cycle=10))


@pytest.mark.parametrize(
    ("rule", "order"), [("weight", "dabec"), ("time", "edbca"), ("successors", "abdce")]
)
def test_the_list_sorts_by_textbook_rules(rule, order):
    product = product_of("a:1 b:3 c:2 d:4 e:5", "a>b b>c d>e", cycle=9)
    assert "".join(after(product, SortList(rule)).order) == order


def test_the_vehicle_has_the_figures_in_the_paper():
    figures = product_statistics(vehicle())
    assert (figures.tasks, figures.total_time, figures.precedences) == (148, minutes("56.34"), 175)
    assert figures.sides == {"L": 34, "R": 26, "E": 88, "B": 0}
    assert (round(figures.order_strength, 3), figures.redundant) == (0.258, ())
    assert product_statistics(after(vehicle(), Link("3", "14"))).redundant == (("3", "14"),)
