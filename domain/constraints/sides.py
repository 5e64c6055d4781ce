"""Constraints that were written for a line with another number of sides."""

from ..model.product import Product


def misplaced(product: Product) -> list[str]:
    """The limits, locks and fixtures that name no station of this line."""
    two_sided = product.sides == 2
    found = [f"the limit of {at}" for at in product.limits if bool(at.side) != two_sided]
    for task, lock in product.locks.items():
        if bool(lock.station.side) != two_sided and not (
            two_sided and product.tasks[task].side == "B"
        ):
            found.append(f"the lock of task {task}")
    return found + [f"the fixture at {at}" for at in product.fixtures if at.side and not two_sided]
