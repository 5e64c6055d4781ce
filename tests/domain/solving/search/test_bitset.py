from hypothesis import given
from hypothesis import strategies as st

from linewright.domain.solving.instance.bitset import Ranking, Totals, mask_of, members


@given(st.lists(st.tuples(st.integers(0, 50), st.booleans()), min_size=1), st.integers(1, 50))
def test_sets_as_integers_answer_as_lists_do(tasks, number):
    keys = [key for key, _ in tasks]
    chosen = sorted((task for task, (_, kept) in enumerate(tasks) if kept), key=keys.__getitem__)
    ranking, mask = Ranking(keys), mask_of(chosen)
    assert set(members(mask)) == set(chosen)
    assert Totals(keys)(mask) == sum(keys[task] for task in chosen)
    assert [keys[task] for task in ranking.sorted(mask)] == [keys[task] for task in chosen]
    assert ranking.leading(mask, number) == mask_of(chosen[:number])
    assert ranking.up_to(number) == mask_of(t for t, key in enumerate(keys) if key <= number)
    assert not chosen or ranking.first(mask) == chosen[0]
