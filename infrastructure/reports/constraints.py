"""The constraints and problems of a line, in words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...domain.model.product import Product
from ...domain.model.station import spell_lock
from ...domain.projection.balance import Balance
from ...domain.wording import listing


class Constraint(NamedTuple):
    kind: str
    terms: str
    tasks: tuple[str, ...]


def constraints(product: Product) -> Iterator[Constraint]:
    for location, tasks in sorted(product.fixtures.items()):
        yield Constraint("Fixture", f"at floor location {location}", tasks)
    for tasks in sorted(product.groups):
        yield Constraint("Group", f"keeps {listing(tasks)} at one station", tasks)
    for task in sorted(product.locks, key=product.rank.__getitem__):
        yield Constraint("Lock", f"to {spell_lock(product.locks[task], product.unit)}", (task,))
    for station, limit in sorted(product.limits.items()):
        terms = f"of {product.spell(limit)} at {station}" if limit else f"closes {station}"
        yield Constraint("Limit", terms, ())


def constraints_by_task(product: Product) -> Mapping[str, list[str]]:
    found: dict[str, list[str]] = {task: [] for task in product.order}
    for kind, terms, tasks in constraints(product):
        for task in tasks:
            found[task].append(f"{kind} {terms}")
    return found


def problems_by_task(line: Balance) -> Mapping[str, list[str]]:
    found = defaultdict(list)
    for problem in line.problems:
        for task in dict.fromkeys(problem.tasks):
            found[task].append(problem.message)
    return found
