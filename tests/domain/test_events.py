from hypothesis import given, settings

from linewright.domain.events import describe, differences, evolve, invert
from linewright.domain.history.merge import Base, merge
from linewright.domain.model.precedence import find_loop
from linewright.domain.model.product import Product
from tests.builders import products

any_product = products(homes=True, groups=True)


@settings(max_examples=150)
@given(any_product, any_product)
def test_differences_lead_exactly_there_and_their_inverse_exactly_back(old, new):
    events = differences(old, new)
    assert evolve(old, events) == new
    assert evolve(new, invert(events)) == old
    assert len({event.fact for event in events}) == len(events)
    assert all(describe(events, None))


@given(any_product)
def test_the_fold_leaves_the_earlier_state_untouched(product):
    events = differences(Product(), product)
    assert evolve(product, invert(events)) == Product()
    assert evolve(Product(), events) == product


@given(any_product, any_product)
def test_a_merge_with_one_unchanged_side_gives_the_other(base, changed):
    assert merge(Base(base), base, changed)[:2] == (changed, ())
    assert merge(Base(base), changed, base)[:2] == (changed, ())
    assert merge(Base(base), changed, changed)[:2] == (changed, ())


two_sided = any_product.filter(lambda product: product.sides == 2)


@settings(max_examples=150)
@given(two_sided, two_sided, two_sided)
def test_any_merge_gives_a_sound_product(base, ours, theirs):
    for prefer in ("ours", "theirs"):
        merged = merge(Base(base), ours, theirs, prefer).product
        mentioned = {*merged.locks, *merged.homes}.union(
            *merged.precedences, *merged.groups, *merged.fixtures.values(), *merged.apart
        )
        assert mentioned <= set(merged.tasks)
        assert sorted(merged.order) == sorted(merged.tasks)
        assert not find_loop(merged.precedences)
