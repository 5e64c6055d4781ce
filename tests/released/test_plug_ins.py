"""An optimiser that was written against the first release, where its types were three-tuples."""

import copy
import pickle
from itertools import pairwise

import pytest

from linewright.infrastructure import api
from linewright.infrastructure.solver import optimize
from tests.stores import small


def test_a_goal_and_a_solution_are_still_tuples_of_three():
    goal, solution = api.Goal("cycle", 4), api.Solution(None, 3)
    assert (goal, solution) == (("cycle", 4, None), (None, 3, False))
    assert {("cycle", 4, None): "found"}[goal] == "found"
    assert (goal[-1], solution[-1], len(goal), len(solution)) == (None, False, 3, 3)
    assert goal._asdict() == {"minimize": "cycle", "stations": 4, "positions": None}
    assert api.Goal._make(goal) == api.Goal(*goal) == goal
    assert repr(solution) == "Solution(schedule=None, lower_bound=3, impossible=False)"
    with pytest.raises(AttributeError):
        goal.max_moves = 2


def test_their_later_fields_are_kept_and_compared():
    goal = api.Goal("stations", 4, None, 0)
    assert goal != api.Goal("stations", 4)
    assert repr(goal).endswith("positions=None, max_moves=0)")
    assert goal._replace(stations=5) == api.Goal(stations=5, max_moves=0)
    assert goal._replace(max_moves=None) == ("stations", 4, None)
    assert pickle.loads(pickle.dumps(goal)).max_moves == copy.deepcopy(goal).max_moves == 0
    assert api.Solution(None, least_moves=2)._replace(impossible=True).least_moves == 2


def test_solving_a_file_keeps_the_cap_on_moves(tmp_path):
    path = tmp_path / "cart.csv"
    path.write_text("id,time\na,6\nb,4\n", encoding="utf-8")
    optimum = api.solve(path, api.ImportOptions(cycle=10), api.Goal(max_moves=1))
    assert optimum.goal == api.Goal(max_moves=1)


def test_an_edit_asks_a_plug_in_only_what_it_was_written_for(tmp_path):
    asked = set()

    def released(product, goal, budget):
        minimize, stations, positions = goal
        asked.add(minimize)
        schedule, bound, impossible = optimize(
            product, api.Goal(minimize, stations, positions), budget
        )
        return api.Solution(schedule, bound, impossible)

    names = [f"t{number}" for number in range(20)]
    chain = " ".join(f"{a}>{b}" for a, b in pairwise(names))
    with api.open_store(tmp_path / "plant.db", create=True, optimizer=released) as store:
        cart = small(store, " ".join(f"{name}:5" for name in names), chain)
        cart.optimize()
        assert len(cart.apply(api.EditTask("t0", time=6)).moves) > 8
    assert asked == {"stations"}
