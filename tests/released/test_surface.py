import re

import pytest

from linewright.infrastructure import api
from tests.builders import DATA, ROOT
from tests.released import surface
from tests.stores import small


def test_the_public_surface_is_as_recorded():
    recorded, now = surface.RECORD.read_text(encoding="utf-8").splitlines(), surface.render()
    assert surface.broken(recorded, now) == [], "This breaks users' programs."
    assert [line for line in now if line not in recorded] == [], "Record it, if it is meant."


PINNED = "sort --by time|weight\nundo N: default 1\n"


def test_recording_only_appends_and_lets_choices_grow(tmp_path):
    (record := tmp_path / "surface.txt").write_text(PINNED)
    for _ in range(2):
        surface.append(record, ["new", "undo N: default 1", "sort --by weight|name|time"])
        assert record.read_text() == f"{PINNED}new\nsort --by weight|name|time\n"


@pytest.mark.parametrize(
    ("now", "gone"),
    [
        (["sort --by time|weight"], "undo N: default 1"),
        (["sort --by time|weight", "undo N: default 2"], "undo N: default 1"),
        (["sort --by time|name", "undo N: default 1"], "sort --by time|weight"),
        (["list --by time|weight", "undo N: default 1"], "sort --by time|weight"),
    ],
)
def test_recording_refuses_a_removal(tmp_path, now, gone):
    (record := tmp_path / "surface.txt").write_text(PINNED)
    with pytest.raises(SystemExit) as refusal:
        surface.append(record, [*now, "new"])
    assert str(refusal.value).splitlines()[1:] == [f"  {gone}"]
    assert record.read_text() == PINNED


def conflict_in(store):
    wagon = small(store, name="wagon")
    for time in (1, 2):
        wagon.apply(api.EditTask("a", time=time))
    with pytest.raises(api.ConflictError) as refusal:
        wagon.revert(2)
    return refusal.value.details[0]


@pytest.fixture
def results(tmp_path):
    """One of each thing that the API gives back."""
    api.backup(DATA / "stores" / "format-1.db", tmp_path / "copy.db")
    api.backup(DATA / "stores" / "format-1-plant.db", tmp_path / "plant.db")
    with api.open_store(tmp_path / "plant.db") as store:
        cart = store.product()
        team = [cart.approvals()[0][1], cart.releases()[0][1], store.accounts.users()[0]]
        team += cart.state().product.equipment.values()
    with api.open_store(tmp_path / "copy.db") as store:
        cart = store.product("cart")
        state, entry, audit = cart.state(7), next(cart.log()), store.verify()
        found = [
            *team,
            *(state, state.product, state.product.tasks["2"], state.product.tasks["2"].parts[0]),
            *(state.balance, state.balance.assignments["1"], next(iter(state.balance.loads))),
            *(cart.state().product.locks["1"], cart.balance(cycle=30).problems[0]),
            *(entry, entry.change, cart.versions()[0][1], cart.blame("2")[0]),
            *(cart.sweep(70, 71)[0], *cart.optimize(), *store.compare([1], product="cart")),
            *(diff := store.diff(1, product="cart"), diff.moves[0], audit, audit.products[0]),
            *(order := cart.sequence(), order.best, run := cart.simulate(5), run.stations[0]),
            store.changes(),
            *(advice := small(store, "a:6 b:6", "", name="pair").advise(), advice.suggestions[0]),
            cart.alternatives(api.Budget(0.5))[0],
            *(conflict := conflict_in(store), conflict.ours),
        ]
    return {type(each).__name__: each for each in found}


def test_the_documented_names_are_the_public_ones(results):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    methods = " ".join(surface.CLASSES.values()).split()
    assert [name for name in (*api.__all__, *methods) if not re.search(f"`{name}[`(]", page)] == []
    rows = re.findall(r"^\| `(\w+)` \| (.*) \|$", page.partition("## Results")[2], re.M)
    assert {name for name, _ in rows} == set(results)
    for name, attributes in rows:
        for attribute in re.findall(r"`([a-z_]+)[`(]", attributes):
            assert hasattr(results[name], attribute), (name, attribute)
