"""A requirement that a method does not list switches it off, so forgetting one proves nothing."""

import pytest
from attrs import evolve

from linewright.application.editing.repair import Repair, repair
from linewright.domain.constraints import registry
from linewright.domain.constraints.floor import FloorConstraint
from linewright.domain.constraints.requirements import Requirement, Resource, Restriction
from linewright.domain.projection.balance import balance
from linewright.domain.solving.goal import Budget, Goal, Solution
from linewright.domain.solving.infeasibility import why_infeasible
from linewright.domain.solving.instance.compile import compile_instance
from linewright.domain.solving.search.loads.station import JACKSON
from linewright.infrastructure.solver import optimize
from tests.builders import product_of

# First Fit needs three stations, and two are enough.
LINE = product_of("a:4 b:4 c:6 d:6", cycle=10, floor=9)


class Narrowing(Restriction):
    pass


class Widening(Requirement):
    pass


@pytest.fixture
def floor_compiles_to(monkeypatch):
    def install(requirement):
        monkeypatch.setattr(FloorConstraint, "compile", lambda *_: iter([requirement]))

    assert FloorConstraint in registry.CONSTRAINT_TYPES
    return install


def answer(product=LINE):
    found = optimize(product, Goal(), Budget(5))
    return len({each.position for each in found.schedule}), found.lower_bound, found.impossible


def test_with_known_requirements_the_line_is_improved_and_proven():
    assert answer() == (2, 2, False)


def test_an_unknown_restriction_leaves_the_bounds_on_and_the_searches_off(floor_compiles_to):
    floor_compiles_to(Narrowing())
    assert answer() == (3, 2, False)
    assert why_infeasible(evolve(LINE, groups=frozenset([("c", "d")])))


def test_a_requirement_that_might_allow_more_lines_switches_every_proof_off(floor_compiles_to):
    floor_compiles_to(Widening())
    assert answer() == (3, 0, False)
    assert balance(LINE).lower_bound == 1
    assert not why_infeasible(evolve(LINE, groups=frozenset([("c", "d")])))


def test_the_repair_leaves_an_unknown_requirement_to_the_optimiser(floor_compiles_to):
    floor_compiles_to(Narrowing())
    assert repair(LINE, balance(LINE), {}, lambda *_: Solution(None), Budget()) == Repair(None)


def test_jacksons_rules_hold_only_for_the_textbook_problem(floor_compiles_to):
    assert JACKSON(compile_instance(LINE))
    assert not JACKSON(compile_instance(evolve(LINE, sides=2)))
    floor_compiles_to(Resource({0: 1, 2: 1}, 1))
    assert not JACKSON(compile_instance(LINE))
