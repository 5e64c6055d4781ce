import re

import pytest

from linewright.infrastructure import api
from tests.builders import DATA, ROOT
from tests.released import surface


def test_the_public_surface_is_as_recorded():
    recorded, now = surface.RECORD.read_text(encoding="utf-8").splitlines(), surface.render()
    assert [line for line in recorded if line not in now] == [], "This breaks users' programs."
    assert [line for line in now if line not in recorded] == [], "Record it, if it is meant."


@pytest.fixture
def results(tmp_path):
    """One of each thing that the API gives back."""
    api.backup(DATA / "stores" / "format-1.db", tmp_path / "copy.db")
    with api.open_store(tmp_path / "copy.db") as store:
        cart = store.product("cart")
        state, entry, audit = cart.state(7), next(cart.log()), store.verify()
        found = [
            *(state, state.product, state.product.tasks["2"], state.product.tasks["2"].parts[0]),
            *(state.balance, state.balance.assignments["1"], next(iter(state.balance.loads))),
            *(cart.state().product.locks["1"], cart.balance(cycle=30).problems[0]),
            *(entry, entry.change, cart.versions()[0][1], cart.blame("2")[0]),
            *(cart.sweep(70, 71)[0], *cart.optimize(), *store.compare([1], product="cart")),
            *(diff := store.diff(1, product="cart"), diff.moves[0], audit, audit.products[0]),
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
