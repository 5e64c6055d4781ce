"""Conflicts that are settled one by one."""

import pytest

from linewright.infrastructure import api
from tests.application.test_plant_history import SET_UP, forked, sequences
from tests.stores import times


def conflicts(attempt, *given, **options):
    with pytest.raises(api.ConflictError) as caught:
        attempt(*given, **options)
    return caught.value.details


def by_key(details, *sides):
    return dict(zip((each.key for each in details), sides, strict=True))


def merged(cart, *sides):
    return cart.merge("idea", settle=by_key(conflicts(cart.merge, "idea"), *sides))


@pytest.fixture
def pair(store):
    """They disagree on the times of a and b."""
    cart, _ = forked(store, [])
    idea = store.acting_as("designer", authenticated=False).product("idea")
    for task in "ab":
        cart.apply(api.EditTask(task, time=1), reason=f"timed {task} again")
        idea.apply(api.EditTask(task, time=2), reason=f"new clip for {task}")
    return cart, idea


def test_each_side_has_its_value_and_the_edit_in_effect_behind_it(pair):
    cart, idea = pair
    idea.apply(api.EditTask("b", time=3))
    idea.undo()
    _, second = conflicts(cart.merge, "idea")
    found = [
        (side.name, side.values, [(c.revision, c.author, c.reason) for c in side.changes])
        for side in (second.ours, second.theirs)
    ]
    assert found == [
        ("cart", ("Task b: time 4 → 1",), [(3, "engineer", "timed b again")]),
        ("idea", ("Task b: time 4 → 2",), [(3, "designer", "new clip for b")]),
    ]


def test_each_goes_to_its_own_side_and_stays_settled(pair):
    cart, idea = pair
    (change,) = merged(cart, "theirs", "ours").changes
    assert change.summary.endswith("(2 conflicts settled: 1 for cart, 1 for idea)")
    idea.merge("cart")
    assert times(cart) == times(idea) == {"a": 2, "b": 1, "c": 4, "d": 4}


def test_nothing_is_stored_until_all_are_settled_and_prefer_settles_the_rest(pair):
    cart, _ = pair
    first, second = conflicts(cart.merge, "idea")
    with pytest.raises(api.ConflictError, match=f"Not settled yet: {second.key}"):
        cart.merge("idea", settle={first.key: "ours"})
    with pytest.raises(api.RefusedError, match="Prefer ours or theirs"):
        cart.merge("idea", settle={first.key: "mine"}, prefer="ours")
    assert cart.revision == 3
    cart.merge("idea", settle={first.key: "ours"}, prefer="theirs")
    assert times(cart) == {"a": 1, "b": 2, "c": 4, "d": 4}


@pytest.mark.parametrize("side", [0, 1])
def test_choices_outlive_other_edits_and_never_fit_other_conflicts(pair, side):
    cart, _ = pair
    choices = by_key(conflicts(cart.merge, "idea"), "theirs", "ours")
    pair[side].apply(api.EditTask("c", time=3))
    assert cart.merge("idea", settle=choices, dry_run=True).changes
    pair[side].apply(api.EditTask("b", time=3))
    with pytest.raises(api.ConflictError, match="have changed since"):
        cart.merge("idea", settle=choices, prefer="ours")
    cart.merge("idea", prefer="ours")
    with pytest.raises(api.RefusedError, match="no conflicts now"):
        cart.merge("idea", settle=choices)


@pytest.mark.parametrize("side", ["ours", "theirs"])
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (api.RemoveTask("b"), api.EditTask("b", time=2)),
        (api.Link("b", "c"), api.RemoveTask("b")),
        (api.AddTask("e", 1, after="a"), api.AddTask("e", 2, after="b")),
        (api.Link("c", "b"), api.Link("b", "c")),
        (api.RemoveModel("Sport"), api.EditTask("c", times={"Sport": 2})),
        (api.EditModel("Sport", rename="GT"), api.EditModel("Sport", rename="RS")),
        (api.NameStation("1", "Paint"), api.NameStation("2", "Paint")),
    ],
)
def test_a_choice_gives_what_preferring_that_side_would(store, ours, theirs, side):
    cart, idea = forked(store, SET_UP[:4])
    cart.apply(ours), idea.apply(theirs)
    wanted = cart.merge("idea", prefer=side, dry_run=True).after.product
    cart.apply(api.SetTitle("ours")), idea.apply(api.SetTitle("theirs"))
    cart.apply(api.EditTask("d", name="ours")), idea.apply(api.EditTask("d", name="theirs"))
    other = "ours" if side == "theirs" else "theirs"
    details = conflicts(cart.merge, "idea")
    choices = {each.key: other if "ours" in each.ours.values[0] else side for each in details}
    found = cart.merge("idea", settle=choices).after.product
    assert found.tasks["d"].name == other
    assert {**found.tasks, "d": None} == {**wanted.tasks, "d": None}
    for fact in ("precedences", "models", "station_names"):
        assert getattr(found, fact) == getattr(wanted, fact)


def test_moves_by_hand_are_chosen_one_by_one(store):
    cart, idea = forked(store, [api.MakeManual()], tasks="a:1 b:1 c:1 d:1", arcs="")
    for task in "cd":
        cart.apply(api.MoveTasks(task, "2")), idea.apply(api.MoveTasks(task, "3"))
    merged(cart, "ours", "theirs")
    assert sequences(cart) == {"1": "ab", "2": "c", "3": "d"}


def test_choices_that_close_a_loop_are_refused(store):
    cart, idea = forked(store, [], arcs="")
    cart.apply([api.RemoveTask("b"), api.Link("c", "a"), api.EditTask("d", time=1)])
    idea.apply([api.Link("a", "b"), api.Link("b", "c"), api.EditTask("d", time=2)])
    details = conflicts(cart.merge, "idea")
    choices = {each.key: "theirs" if "removed" in each.subject else "ours" for each in details}
    with pytest.raises(api.RefusedError, match=r"do not go together.*loop"):
        cart.merge("idea", settle=choices)
    assert cart.revision == 2


def test_a_conflict_that_only_a_choice_raises_is_not_settled_unasked(store):
    cart, idea = forked(store, SET_UP[:2])
    cart.apply(api.SetMix({"Base": 1, "Sport": 0})), idea.apply(api.SetMix({"Base": 0}))
    choices = by_key(conflicts(cart.merge, "idea"), "theirs")
    with pytest.raises(api.RefusedError, match=r"lead to another conflict.*any demand"):
        cart.merge("idea", settle=choices)
    product = cart.merge("idea", settle=choices, prefer="theirs").after.product
    assert product.models == idea.state().product.models


@pytest.mark.parametrize("order", [1, -1])
def test_a_link_goes_with_the_task_that_is_given_up(store, order):
    pair = forked(store, [], arcs="")
    remover, linker = pair[::order]
    remover.apply([api.RemoveTask("a"), api.RemoveTask("b")])
    linker.apply(api.Link("a", "b"))
    product = merged(pair[0], *("theirs", "ours")[::order]).after.product
    assert (sorted(product.tasks), product.precedences) == (["a", "c", "d"], frozenset())


def test_a_revert_is_settled_in_the_same_way(store):
    cart, _ = forked(store, [])
    cart.apply([api.EditTask("a", time=1), api.EditTask("b", time=1)], reason="estimate")
    cart.apply(api.EditTask("a", time=2), reason="study")
    cart.apply(api.EditTask("b", time=3), reason="guess")
    details = conflicts(cart.revert, 2)
    reasons = [[c.reason for c in each.ours.changes + each.theirs.changes] for each in details]
    assert reasons == [["study", "estimate"], ["guess", "estimate"]]
    cart.revert(2, settle=by_key(details, "ours", "theirs"))
    assert times(cart) == {"a": 2, "b": 4, "c": 4, "d": 4}
