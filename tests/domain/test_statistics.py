from random import Random

import pytest

from linewright.domain.model.precedence import reachable
from linewright.domain.model.statistics import product_statistics
from tests.domain.solving.search.lines import plain_line


@pytest.mark.parametrize("seed", range(10))
def test_order_strength_and_implied_precedences_agree_with_following_every_path(seed):
    product = plain_line(Random(seed), 12, 1)
    after, figures = product.successors, product_statistics(product)
    assert figures.order_strength == sum(len(reachable(after, [task])) for task in after) / 66
    implied = [(a, b) for a in after for b in after[a] if b in reachable(after, after[a])]
    assert list(figures.redundant) == implied
