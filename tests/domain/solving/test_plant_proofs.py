"""What the quick proofs say of models, parallel positions and the rules of the floor."""

from decimal import Decimal

import pytest
from attrs import evolve

from linewright.domain.model.station import Equipment, parse_station
from linewright.domain.solving.goal import Goal
from linewright.domain.solving.infeasibility import why_infeasible
from tests.domain.solving.search.plant_lines import Exhaustive
from tests.domain.solving.test_infeasibility import AB, ONE, line

MIX = {"models": {"A": Decimal(3), "B": Decimal(1)}, "peak": Decimal("1.2")}
CAP = {"caps": {"strain": Decimal(5)}}


def having(product, **details):
    changed = {name: evolve(product.tasks[name], **fields) for name, fields in details.items()}
    return evolve(product, tasks={**product.tasks, **changed})


def at(*stations):
    return Equipment(tuple(map(parse_station, stations)))


def in_b(time):
    return {"times": {"B": time * ONE}}


def strain(amount):
    return {"attributes": {"strain": Decimal(amount)}}


P, H, LONG = {"needs": ("p",)}, {"needs": ("h",)}, {"time": 15 * ONE}
ONE_P, P_AT_1 = {"p": Equipment(most=1)}, {"p": at("1")}
CASES = {
    "Task a takes 13 in B, longer than the peak of 12": having(line("a:4", **MIX), a=in_b(13)),
    "total 13 in B, more than the peak of 12": having(
        line("a:4 b:4", groups="ab", **MIX), a=in_b(9)
    ),
    "total 10.25 on average, more than the cycle": having(
        line("a:5 b:5", groups="ab", **MIX), a=in_b(6)
    ),
    "keeps task b waiting until 3 in B": having(
        line("a:2 b:1", "a>b", locks="b=1@2", **MIX), a=in_b(3)
    ),
    "total 21, more than the 20 of 2 parallel workers": having(
        line("a:1 b:6", groups="ab", parallel=True), a=LONG
    ),
    "task a is over it alone, with 5.5 of strain": having(line("a:1", **CAP), a=strain("5.5")),
    "at one station, with 6 of strain": having(
        line("a:1 b:1", groups="ab", **CAP), a=strain(3), b=strain(3)
    ),
    "at one station, and need h and p": having(
        line("a:1 b:1", groups="ab", most_equipment=1), a=P, b=H
    ),
    "task a needs p on the left, and no station": having(
        line("a:1L", sides=2, equipment={"p": at("1-R")}), a=P
    ),
    "must share a station, and none suits": having(
        line("a:1 b:1", groups="ab", equipment={**P_AT_1, "h": at("2")}), a=P, b=H
    ),
    "a → b puts task b at position 2 or later": having(
        line("a:1 b:1", "a>b", equipment={**P_AT_1, "h": at("2")}), a=H, b=P
    ),
    "would be at 1, with 12 of work": having(line("a:6 b:6", equipment=P_AT_1), a=P, b=P),
    "stations cannot both hold: tasks a and b would be at 1": having(
        line("a:1 b:1", equipment=P_AT_1, apart=AB), a=P, b=P
    ),
    "11 of work has to be done at position 1": having(
        line("a:6 b:5 c:1", "a>c b>c", equipment=P_AT_1), c=P
    ),
    "2 workers to do tasks a and b, with 12 of work": having(
        line("a:6 b:6", equipment=ONE_P), a=P, b=P
    ),
    "2 workers to do task a": having(line("a:1", equipment=ONE_P, parallel=True), a=P | LONG),
    "a, b and c would be at 1, with 11 of work": having(
        line("a:5 b:5 c:1", groups="bc", equipment=P_AT_1), a=P, b=P
    ),
    "11 of right-side work": having(
        line("a:3R b:5 c:3R", "a>b c>b", sides=2, equipment={"p": at("1-R")}), b=P
    ),
    "given their sides": having(line("a:1L b:1R", sides=2, equipment=ONE_P), a=P, b=P),
    "at those stations": having(line("a:1 b:1", locks="a=1 b=2", equipment=ONE_P), a=P, b=P),
}
POSSIBLE = {
    "a long task opposite makes room": having(
        line("a:6L b:6L c:1R", sides=2, groups="ab", parallel=True), c=LONG
    ),
    "options are light on average": having(
        line("a:6 b:6", groups="ab", peak=Decimal("1.2")), a={"rate": Decimal("0.5")}
    ),
    "no model has both": having(
        line("a:9 b:9", locks="a=1@0 b=1@0", **MIX), a=in_b(0), b={"times": {"A": 0}}
    ),
    "a short task may wait for a long one": having(
        line("a:1 b:4", locks="b=1@15", parallel=True), a=LONG
    ),
}


@pytest.mark.parametrize("reason", CASES)
def test_a_conflict_gives_its_reason(reason):
    (conflict,) = why_infeasible(CASES[reason])
    assert reason in conflict.message
    assert Exhaustive(CASES[reason]).optimum(Goal()) is None


@pytest.mark.parametrize("why", POSSIBLE)
def test_what_a_plain_line_could_not_do_is_not_refuted(why):
    assert not why_infeasible(POSSIBLE[why])
    assert Exhaustive(POSSIBLE[why]).optimum(Goal())


def test_only_the_rules_in_conflict_are_named():
    rules = {**P_AT_1, "h": at("1", "2")}
    product = having(line("a:1", locks="a=2", equipment=rules), a={"needs": ("h", "p")})
    (conflict,) = why_infeasible(product)
    assert conflict.message.startswith(
        "The rule that has p only at 1 and the lock of task a to 2 cannot both hold"
    )


def test_with_no_cycle_time_a_limit_may_be_multiplied_by_any_number_of_copies():
    product = evolve(line("a:9", locks="a=1", limits="1=4"), cycle=None)
    assert why_infeasible(product)
    assert not why_infeasible(evolve(product, parallel=True))
