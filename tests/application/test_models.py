"""Models, take rates and the peak, as edits."""

import json
from decimal import Decimal

import pytest

from linewright.infrastructure import api
from tests.stores import small, stations

ONE = 1_000_000


@pytest.fixture
def cart(store):
    cart = small(store, "a:4 b:5 c:4", "a>b")
    cart.apply([api.AddModel("Base", 75), api.AddModel("Sport", 25)])
    return cart


def test_a_model_with_no_times_of_its_own_moves_nothing(store):
    cart = small(store, "a:4L b:5R c:4 d:0", "a>b", sides=2)
    assert cart.apply(api.AddModel("Base", 1)).moves == ()


def test_the_load_follows_the_mix_and_the_rate(cart):
    cart.apply([api.SetLine(peak="130%"), api.EditTask("a", times={"sport": 8})])
    assert (cart.balance().heaviest, stations(cart)["b"]) == (10 * ONE, "1")
    cart.apply(api.SetMix({"Base": 50, "Sport": 50}))
    assert stations(cart)["b"] == "2"
    cart.apply(api.EditTask("b", rate="80%"))
    assert (cart.balance().heaviest, stations(cart)["b"]) == (10 * ONE, "1")


def test_an_edit_changes_only_the_entries_that_it_names(cart):
    cart.apply(api.EditTask("a", times={"Base": 0, "Sport": 6}, attributes={"x": "007", "y": 2}))
    cart.apply(api.EditTask("a", times={"Base": None}, attributes={"z": "1.5", "y": ""}))
    task = cart.state().product.tasks["a"]
    assert (task.times, task.attributes) == ({"Sport": 6 * ONE}, {"x": "007", "z": Decimal("1.5")})


def test_none_takes_a_detail_away(cart):
    before = cart.state().product
    cart.apply(api.EditTask("a", spread=1, needs=["press"], value="VA=3, waste=1"))
    assert cart.state().product.tasks["a"].value == {"value-adding": 3, "waste": 1}
    assert (
        cart.apply(api.EditTask("a", spread="none", needs=[], value="none")).after.product == before
    )


def test_a_renamed_model_keeps_its_times_and_a_removed_one_gets_them_back_by_undo(cart):
    cart.apply(api.EditTask("a", times={"Sport": 6}))
    renamed = cart.apply(api.EditModel("Sport", rename="GT")).after.product
    assert (renamed.models["GT"], renamed.tasks["a"].times) == (25, {"GT": 6 * ONE})
    outcome = cart.apply(api.RemoveModel("GT"))
    assert (outcome.after.product.tasks["a"].times, len(outcome.notices)) == ({}, 1)
    assert cart.undo().after.product == renamed


def test_a_list_of_edits_may_pass_through_no_demand(cart):
    cart.apply([api.SetMix({"Base": 0, "Sport": 0}), api.EditModel("Sport", 1)])
    assert cart.state().product.mix.shares == {"Base": 0, "Sport": 1}


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (api.EditTask("a", times={"Van": 1}), "There is no model 'Van'. The models are Base and"),
        (api.AddTask("d", 1, times={"Van": 1}), "There is no model 'Van'"),
        (api.EditTask("a", times={"Base": 1, "base": 2}), "Model Base is given twice"),
        (api.SetMix({"Base": 1, "base": 2}), "Model Base is given twice"),
        (api.AddModel("Van", -1), "The demand -1 is negative"),
        (api.AddModel("Van", "many"), "The demand 'many' is not a number"),
        (api.AddModel("Van", float("nan")), "not a number"),
        (api.AddModel("base", 1), "Model Base already exists"),
        (api.SetMix({"Base": 0, "Sport": 0}), "No model would have any demand"),
        (api.EditTask("a", rate="101%"), "The rate must be from 0% to 100%, not 101%"),
        (api.EditTask("a", rate=30), "For 30 per cent, write 30%"),
        (api.EditTask("a", spread=-1), "negative"),
        (api.EditTask("a", value="good"), "'good' is no class of value"),
        (api.SetLine(peak="90%"), "The peak must be from 100% to 1000%"),
        (api.SetLine(peak=120), "write 120%"),
    ],
)
def test_bad_input_is_refused_and_stores_nothing(cart, edit, cause):
    revision = cart.revision
    with pytest.raises(api.RefusedError, match=cause):
        cart.apply(edit)
    assert cart.revision == revision


def test_stating_a_unit_restates_every_time(cart):
    cart.apply(api.EditTask("a", times={"Sport": 6}, spread="0.5"))
    task = cart.apply(api.SetLine(unit="min")).after.product.tasks["a"]
    assert (task.times, task.spread) == ({"Sport": 360 * ONE}, 30 * ONE)


def test_the_commands_give_each_models_schedule(run):
    run("new cart --unit s --cycle 10")
    run("model add Base --demand 60")
    run("model add Sport --demand 40")
    run("task add a --time 4 --model Sport=0 --rate 50% --spread 1 --needs jig --set zone=front")
    run("task add b --time 5 --after a")
    line = json.loads(run("balance --json").stdout)
    starts = {m["name"]: {a["task"]: a["start"] for a in m["assignments"]} for m in line["models"]}
    assert (starts, line["loads"]) == ({"Base": {"a": 0, "b": 4}, "Sport": {"b": 0}}, {"1": 6.2})
    (task,) = json.loads(run("task search front --json").stdout)
    details = {"times": {"Sport": 0}, "rate": 0.5, "spread": 1, "needs": ["jig"]}
    assert task == task | details | {"attributes": {"zone": "front"}}
    assert [each["work"] for each in json.loads(run("model list --json").stdout)] == [9, 5]
    assert "has no =" in run("task edit a --model Sport", 2).stderr
