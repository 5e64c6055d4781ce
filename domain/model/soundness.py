"""Facts that are each valid and do not go together. Any edit, merge or import could join them."""

from collections.abc import Iterator
from decimal import Decimal

from ..wording import listing, name_tasks
from .amounts import spell_amount
from .product import Product


def contradictions(product: Product) -> Iterator[str]:
    if product.models and not any(product.models.values()):
        yield "No model would have any demand. Give at least one a demand above 0."
    for names in (product.station_names, product.fixture_names):
        seen = dict[str, object]()
        for at, name in names.items():
            if (other := seen.setdefault(name.casefold(), at)) != at:
                yield f"Both {other} and {at} would be named {name}. Give each its own name."
    if not product.has_details:
        return
    tasks = [product.tasks[task] for task in product.order]
    for model in sorted({model for task in tasks for model in task.times} - {*product.models}):
        users = name_tasks(task.id for task in tasks if model in task.times)
        yield f"There would be a time for model {model} in {users}, but no such model."
    for name in product.caps:
        if odd := uncountable(product, name):
            told = (f"task {task} has {spell_amount(value)!r}" for task, value in odd.items())
            yield f"The cap on {name} adds up numbers of 0 or more, but {listing(told, 3)}."


def uncountable(product: Product, attribute: str) -> dict[str, str | Decimal]:
    """Task → its value, where a cap could not add that up."""
    values = ((task, product.tasks[task].attributes.get(attribute)) for task in product.order)
    return {task: v for task, v in values if v and (isinstance(v, str) or v < 0)}
