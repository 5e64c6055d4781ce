import pytest

from linewright.infrastructure import api
from tests.application.causal_model import Trial
from tests.stores import small, stations, times


@pytest.fixture
def pair(store):
    cart = small(store)
    cart.fork("idea")
    return cart, store.product("idea")


def test_a_merge_takes_both_sides_changes_as_one_undoable_change(pair):
    cart, idea = pair
    cart.apply(api.EditTask("a", time=1))
    idea.apply(api.EditTask("b", time=2))
    idea.apply(api.AddTask("e", 3, after="b"))
    idea.apply(api.RemoveTask("c"))
    assert len(cart.merge("idea").changes) == 1
    assert times(cart) == {"a": 1, "b": 2, "d": 4, "e": 3}
    cart.undo()
    assert times(cart) == {"a": 1, "b": 4, "c": 4, "d": 4}
    cart.merge("idea")
    assert times(cart)["b"] == 2


def test_a_second_merge_brings_only_what_is_new(pair):
    cart, idea = pair
    idea.apply(api.EditTask("a", time=1))
    cart.merge("idea")
    cart.apply(api.EditTask("a", time=2))
    assert cart.merge("idea").changes == ()
    idea.apply(api.EditTask("b", time=3))
    cart.merge("idea")
    idea.merge("cart")
    assert times(cart) == times(idea) == {"a": 2, "b": 3, "c": 4, "d": 4}


@pytest.mark.parametrize(
    ("ours", "theirs", "words"),
    [
        (api.EditTask("a", time=1), api.EditTask("a", time=2), r"4 → 1.*4 → 2"),
        (api.RemoveTask("a"), api.EditTask("a", time=2), "removed on one side"),
        (api.Link("c", "d"), api.RemoveTask("c"), "removed on one side"),
        (api.AddTask("e", 1), api.AddTask("e", 2), "Task e added"),
        (api.Link("c", "d"), api.Link("d", "c"), "the loop . → . → ."),
        (api.MoveTasks("d", "3"), api.MoveTasks("c", "3"), "rearranged"),
    ],
)
@pytest.mark.parametrize("prefer", ["ours", "theirs"])
def test_a_conflict_is_listed_and_settled_for_either_side(pair, ours, theirs, words, prefer):
    cart, idea = pair
    wanted = {"ours": cart.apply(ours).after, "theirs": idea.apply(theirs).after}
    with pytest.raises(api.ConflictError, match=words):
        cart.merge("idea")
    assert cart.revision == 2
    assert cart.merge("idea", prefer=prefer).after.product == wanted[prefer].product
    assert cart.merge("idea").changes == ()


def test_the_same_edit_on_both_sides_is_no_conflict(pair):
    for side in pair:
        side.apply(api.EditTask("a", time=1))
        side.apply(api.RemoveTask("b"))
    cart = pair[0]
    assert [change.events for change in cart.merge("idea").changes] == [()]
    cart.apply(api.EditTask("a", time=2))
    assert cart.merge("idea").changes == ()


def test_repairs_on_both_sides_do_not_get_in_the_way(store):
    cart = small(store, "a:4 b:4 c:4 d:1 e:1 f:1", "")
    cart.apply(api.KeepPlan())
    cart.fork("idea")
    cart.apply(api.EditTask("a", time=5))
    store.product("idea").apply(api.EditTask("b", time=6))
    line = cart.merge("idea").after
    assert (line.problems, line.displaced, line.stations) == ((), (), 2)


def test_unrelated_products_cannot_be_merged(store):
    cart = small(store)
    small(store, name="wagon")
    with pytest.raises(api.RefusedError, match="do not come from one product"):
        cart.merge("wagon")
    with pytest.raises(api.RefusedError, match="already has a product"):
        cart.fork("wagon")


def test_revert_keeps_later_changes(store):
    cart = small(store)
    cart.apply(api.RemoveTask("b"))
    cart.apply(api.EditTask("c", time=1))
    cart.revert(2)
    assert times(cart) == {"a": 4, "b": 4, "c": 1, "d": 4}
    assert cart.state().product.precedences == {("a", "b")}


def test_revert_names_the_changes_in_the_way(store):
    cart = small(store)
    cart.apply(api.AddTask("e", 1))
    cart.apply(api.EditTask("c", time=1))
    cart.apply(api.Link("d", "e"))
    with pytest.raises(
        api.ConflictError, match=r"In the way: revision 4 by engineer \(Link d → e\)\."
    ):
        cart.revert(2)
    cart.revert(2, prefer="theirs")
    assert "e" not in stations(cart)


def test_a_diff_across_products_shows_causes_and_effects(pair, store):
    cart, idea = pair
    cart.apply(api.AddPart("b", "Bolt", quantity=4))
    idea.merge("cart")
    idea.apply(api.EditTask("a", time=7))
    diff = store.diff("cart@head", "idea@head")
    assert diff.details == ["Task a: time 4 → 7"]
    assert (diff.old.stations, diff.new.stations) == (2, 3)
    assert [(move.task, str(move.new)) for move in diff.moves] == [("b", "2"), ("d", "3")]
    assert [tuple(map(str, move)) for move in diff.part_moves] == [("4 × Bolt", "1", "2")]


def test_only_a_side_can_be_preferred(pair):
    with pytest.raises(api.RefusedError, match="ours or theirs"):
        pair[0].merge("idea", prefer="idea")


def test_a_merge_settled_wholly_for_ours_says_what_it_left(pair):
    cart, idea = pair
    cart.apply(api.EditTask("a", time=1))
    idea.apply(api.EditTask("a", time=2))
    outcome = cart.merge("idea", prefer="ours")
    assert outcome.changes[0].summary.endswith("(1 conflict settled for cart)")
    assert "4 → 2" in outcome.notices[0]


def test_an_undone_merge_can_be_made_again_after_the_fork_has_caught_up(pair):
    cart, idea = pair
    idea.apply(api.EditTask("a", time=1))
    cart.apply(api.EditTask("b", time=2))
    cart.merge("idea")
    idea.merge("cart")
    cart.undo()
    assert idea.merge("cart").changes == ()
    cart.merge("idea")
    assert times(cart) == times(idea) == {"a": 1, "b": 2, "c": 4, "d": 4}


def test_a_merge_keeps_the_order_that_a_removed_task_implied(pair):
    cart, idea = pair
    cart.apply(api.Link("c", "a"))
    idea.apply(api.RemoveTask("a"))
    assert cart.merge("idea", prefer="theirs").after.product.precedences == {("c", "b")}


def test_each_side_can_remove_one_of_two_neighbours(store):
    cart = small(store, arcs="a>b b>c c>d")
    cart.fork("idea")
    cart.apply(api.RemoveTask("b"))
    store.product("idea").apply(api.RemoveTask("c"))
    product = cart.merge("idea").after.product
    assert (product.order, product.precedences) == (("a", "d"), {("a", "d")})


def test_two_new_tasks_with_one_id_are_not_mixed(pair):
    cart, idea = pair
    cart.apply(api.AddTask("e", 1, after="c"))
    wanted = idea.apply(api.AddTask("e", 2, after="d")).after.product
    assert cart.merge("idea", prefer="theirs").after.product == wanted


def test_a_plan_does_not_survive_a_merged_change_of_sides(store):
    cart = small(store, sides=2)
    cart.fork("idea")
    cart.apply(api.KeepPlan())
    store.product("idea").apply(api.SetLine(sides=1))
    product = cart.merge("idea").after.product
    assert (product.sides, product.homes) == (1, {})


@pytest.fixture
def family(store):
    cart = small(store)
    cart.fork("one")
    cart.fork("two")
    return cart, store.product("one"), store.product("two")


def test_a_removed_task_does_not_come_back_through_a_third_product(family):
    cart, one, two = family
    cart.apply(api.AddTask("t", 1))
    two.merge("cart")
    cart.apply(api.RemoveTask("t"))
    one.merge("cart")
    one.merge("two")
    assert "t" not in times(one)


def test_changes_seen_by_different_routes_are_no_conflict(family):
    cart, one, two = family
    one.apply(api.EditTask("b", time=1))
    cart.merge("one")
    two.apply(api.EditTask("a", time=2))
    cart.merge("two")
    one.merge("two")
    cart.apply(api.EditTask("b", time=3))
    one.merge("cart")
    assert times(one) == {"a": 2, "b": 3, "c": 4, "d": 4}


@pytest.mark.parametrize("prefer", ["ours", "theirs"])
def test_opposite_settlements_conflict_again(pair, prefer):
    cart, idea = pair
    cart.apply(api.EditTask("a", time=1))
    idea.apply(api.EditTask("a", time=2))
    cart.merge("idea@2", prefer="ours")
    idea.merge("cart@2", prefer="ours")
    with pytest.raises(api.ConflictError, match="Each settled"):
        cart.merge("idea")
    cart.merge("idea", prefer=prefer)
    idea.merge("cart")
    assert times(cart)["a"] == times(idea)["a"] == {"ours": 1, "theirs": 2}[prefer]


def test_merging_to_and_fro_comes_to_rest(pair):
    cart, idea = pair
    idea.apply(api.EditTask("a", time=1))
    idea.undo()
    stored = [len(a.merge(b.name).changes) for a, b in (pair, pair[::-1], pair)]
    assert (stored, times(cart)["a"]) == ([1, 0, 0], 4)


def test_a_merge_that_a_restore_brings_back_counts_as_made(pair):
    cart, idea = pair
    idea.apply(api.EditTask("a", time=1))
    cart.merge("idea")
    cart.undo()
    cart.restore(2)
    cart.apply(api.EditTask("a", time=2))
    assert cart.merge("idea").changes == ()


def test_an_edit_made_after_a_merge_is_undone_everywhere_when_both_are(pair):
    cart, idea = pair
    idea.apply(api.EditTask("a", time=1))
    cart.merge("idea")
    cart.apply(api.EditTask("b", time=2))
    idea.merge("cart")
    cart.undo(2)
    idea.merge("cart")
    assert times(idea) == {"a": 1, "b": 4, "c": 4, "d": 4}


@pytest.mark.parametrize("seed", range(12))
def test_random_merges_agree_with_a_causal_model(store, seed):
    Trial(store, seed, products=3 + seed % 2, take_back=0.25 * (seed % 3 > 0)).run(30)


@pytest.mark.parametrize(
    ("prefer", "winner"), [("ours", "the later changes"), ("theirs", "the revert")]
)
def test_a_revert_says_what_won(store, prefer, winner):
    cart = small(store)
    cart.apply(api.EditTask("a", time=1, name="Axle"))
    cart.apply(api.EditTask("a", time=2))
    outcome = cart.revert(2, prefer=prefer)
    assert outcome.changes[0].summary.endswith(f"(1 conflict settled for {winner})")
    assert outcome.notices[0].startswith(f"Settled for {winner}: ")


def test_a_diff_shows_a_change_to_the_plan_or_the_list_alone(store):
    cart = small(store)
    for command in api.MoveEarlier("d"), api.KeepPlan(), api.MoveTasks("c", "3"), api.ClearPlan():
        cart.apply(command)
    assert [store.diff(at, at + 1).details for at in (1, 2, 3, 4)] == [
        ["Task order changed"],
        ["Line kept as a plan"],
        ["Plan changed for task c"],
        ["Plan cleared"],
    ]
    assert store.diff(2, 5).details == []


def test_a_settled_value_gives_way_to_a_later_edit_of_it(family):
    cart, one, two = family
    one.apply(api.EditTask("a", time=1))
    two.apply(api.EditTask("a", time=2))
    cart.merge("one")
    cart.merge("two", prefer="theirs")
    one.merge("two", prefer="ours")
    one.apply(api.EditTask("a", time=3))
    cart.merge("one")
    assert times(cart)["a"] == 3


@pytest.fixture
def rivals(family):
    """`cart` kept its time for task a against the removal that `one` made."""
    cart, one, two = family
    cart.apply(api.EditTask("a", time=1))
    two.merge("cart")
    one.apply(api.RemoveTask("a"))
    cart.merge("one", prefer="ours")
    return family


def assert_conflict_both_ways(*sides):
    for ours, theirs in (sides, sides[::-1]):
        with pytest.raises(api.ConflictError, match="Task a"):
            ours.merge(theirs.name)


def test_an_edit_that_lost_to_a_removal_does_not_speak_for_the_removal(rivals):
    cart, _, two = rivals
    two.apply(api.EditTask("a", time=2))
    two.merge("one", prefer="theirs")
    assert_conflict_both_ways(cart, two)


def test_a_conflict_returns_when_a_restore_passes_over_its_settlement(rivals):
    cart, _, two = rivals
    before = two.merge("one", prefer="theirs").revision
    two.merge("cart", prefer="theirs")
    two.restore(before)
    assert_conflict_both_ways(cart, two)


def test_an_undone_edit_does_not_overrule_a_settlement(rivals):
    cart, _, two = rivals
    two.merge("one", prefer="theirs")
    cart.apply(api.EditTask("a", time=2))
    cart.undo()
    assert_conflict_both_ways(cart, two)


def test_a_settlement_that_was_taken_back_gives_way_to_the_next(family):
    cart, one, two = family
    cart.apply(api.EditTask("a", time=1))
    one.apply(api.EditTask("a", time=2))
    cart.merge("one", prefer="theirs")
    two.merge("cart")
    cart.undo()
    cart.merge("one", prefer="ours")
    two.merge("cart")
    assert times(two)["a"] == 1
