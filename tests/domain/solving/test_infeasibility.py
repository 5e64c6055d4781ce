import pytest
from hypothesis import assume, given, settings

from linewright.domain.constraints.registry import constraints_of, with_constraints
from linewright.domain.model.station import Lock, parse_station
from linewright.domain.model.times import parse_time
from linewright.domain.solving.infeasibility import why_infeasible
from tests.builders import product_of
from tests.domain.solving.repair.edits import edits, fewest_stations

ONE = parse_time("1", None)


def line(tasks, arcs="", *, sides=1, locks="", groups="", fixtures="", limits="", **more):
    """Cycle 10, in whole units: `locks="a=1-L b=2-R@3"`, `groups="ab"`, `fixtures="7=ab"`."""

    def pairs(text):
        return [word.split("=") for word in text.split()]

    def lock(station, start=None):
        return Lock(parse_station(station), start and int(start) * ONE)

    scaled = (f"{word[0]}:{int(word[2]) * ONE}{word[3:]}" for word in tasks.split())
    return product_of(
        " ".join(scaled),
        arcs,
        cycle=10 * ONE,
        sides=sides,
        **more,
        locks={task: lock(*place.split("@")) for task, place in pairs(locks)},
        groups=frozenset(map(tuple, groups.split())),
        fixtures={parse_station(at): tuple(ids) for at, ids in pairs(fixtures)},
        limits={parse_station(at): int(limit) * ONE for at, limit in pairs(limits)},
    )


AB, AB_FAR = {("a", "b"): "station"}, {("a", "b"): "position"}
CASES = [
    (line("a:4L", sides=2, locks="a=1-R"), "task a is done on the left"),
    (line("a:4", locks="a=1@7"), "would finish at 11"),
    (line("a:4 b:4", locks="a=1@0 b=1@3"), "task a runs until 4, so it overlaps task b at 1"),
    (line("a:4", locks="a=2", limits="2=0"), "station 2 is closed"),
    (line("a:4 b:4", locks="a=2", groups="ab", limits="2=7"), "8 of work, over its limit of 7"),
    (line("a:6 b:6", groups="ab"), "group of tasks a and b cannot hold: its tasks total 12"),
    (line("a:1L b:1R", sides=2, groups="ab"), "on the left, but task b is done on the right"),
    (line("a:1 b:1", groups="ab", locks="a=1 b=2"), "tasks a and b must share a position"),
    (line("a:4 b:4 c:4", "a>b b>c", groups="ac"), "share a position, and they total 12"),
    (line("a:4 b:4 c:4", "a>b b>c", sides=2, groups="ac"), "their precedences take 12"),
    (line("a:1 b:1", "a>b", fixtures="5=a 3=b"), "a → b runs against the order of the floor"),
    (line("a:1", fixtures="5=a", floor=4), "the floor ends at location 4"),
    (line("a:1 b:1", "a>b", locks="a=3 b=2"), "the chain a → b puts task b at position 3 or later"),
    (line("a:6 b:1", "a>b", locks="b=1@2"), "keeps task b waiting until 6"),
    (line("a:1 b:1", fixtures="3=a 4=b", locks="b=1"), "they put task b at position 2 or later"),
    (line("a:6 b:6 c:1", "a>c b>c", locks="c=1"), "12 of work has to be done at position 1"),
    (line("a:6 b:6 c:6", "a>b b>c", floor=2), "a → b → c does not end before location 3"),
    (line("a:1 b:1", groups="ab", apart=AB), "tasks a and b would be at one station"),
    (line("a:1 b:1", locks="a=2 b=2", apart=AB), "stations cannot all hold"),
    (line("a:1 b:1B", sides=2, locks="a=2-L b=2", apart=AB), "a and b would be at one station"),
    (line("a:1 b:1 c:1", "a>b b>c", groups="ac", apart=AB), "a and b would be at one position"),
    (line("a:1 b:1", sides=2, locks="a=1-L b=1-R", apart=AB_FAR), "would be at one position"),
    (line("a:1 b:1", sides=2, fixtures="3-L=a 3-R=b", apart=AB_FAR), "the fixture at 3-R and the"),
    (line("a:6L b:6L", sides=2, floor=1), "12 of left-side work has to be done at location 1"),
]


@pytest.mark.parametrize(("product", "reason"), CASES, ids=[reason for _, reason in CASES])
def test_a_conflict_gives_its_reason(product, reason):
    (conflict,) = why_infeasible(product)
    assert reason in conflict.message
    assert fewest_stations(product, {}) is None


def test_only_the_constraints_in_conflict_are_named():
    (conflict,) = why_infeasible(line("a:1 b:1 c:1 d:1", "a>b", locks="a=3 b=2 c=1", groups="cd"))
    assert conflict.tasks == ("a", "b")
    assert conflict.message.startswith(
        "The lock of task a to 3 and the lock of task b to 2 cannot both hold"
    )


def test_a_move_that_names_no_side_may_take_either():
    product = line("a:6 b:6", sides=2, locks="a=1-L")
    assert not why_infeasible(product, {"b": parse_station("1")})
    (conflict,) = why_infeasible(product, {"b": parse_station("1-L")})
    assert "the move of task b to 1-L" in conflict.message


@settings(max_examples=150)
@given(edits(most_tasks=4))
def test_every_conflict_is_truly_impossible(edit):
    assume(why_infeasible(edit.product, edit.pinned))
    assert fewest_stations(edit.product, edit.pinned) is None


@settings(max_examples=40)
@given(edits(most_tasks=6))
def test_the_constraints_one_by_one_add_up_to_the_line(edit):
    assert with_constraints(edit.product, constraints_of(edit.product)) == edit.product
    assert not constraints_of(with_constraints(edit.product, []))
