"""The problems of a line, as each task's card shows them."""

from collections import defaultdict
from collections.abc import Mapping

from ...domain.projection.balance import Balance


def problems_by_task(line: Balance) -> Mapping[str, list[str]]:
    found = defaultdict(list)
    for problem in line.problems:
        for task in dict.fromkeys(problem.tasks):
            found[task].append(problem.message)
    return found
