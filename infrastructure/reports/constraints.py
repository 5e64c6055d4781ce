"""The constraints and problems of a line, in words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from ...domain.constraints.registry import listed_constraints
from ...domain.model.product import Product
from ...domain.projection.balance import Balance


def constraints(product: Product) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    return ((c.title, c.describe(product), c.task_ids) for c in listed_constraints(product))


def problems_by_task(line: Balance) -> Mapping[str, list[str]]:
    found = defaultdict(list)
    for problem in line.problems:
        for task in dict.fromkeys(problem.tasks):
            found[task].append(problem.message)
    return found
