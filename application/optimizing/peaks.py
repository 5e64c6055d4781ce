"""What a higher peak would save: the fewest workers at each of several."""

from collections.abc import Sequence
from decimal import Decimal
from time import monotonic

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.model.amounts import NumberInput
from ...domain.model.product import Product
from ...domain.model.settings import HIGHEST_PEAK, SETTINGS
from ...domain.projection.balance import Balance, balance
from ...domain.projection.plan import with_plan
from ...domain.solving.goal import Budget, Goal, Optimizer
from .optimum import Optimum, find_optimum
from .request import check_request
from .what_if import best_of, keeping, share_of

MAX_PEAKS = 20

_USUAL_RISES = tuple(map(Decimal, ("0.1", "0.2", "0.3", "0.5")))


def compare_peaks(
    product: Product, asked: Sequence[NumberInput], budget: Budget, optimizer: Optimizer
) -> list[Optimum]:
    """Lowest first, with the product's own among them. The time limit covers them all."""
    check_request(product, Goal(), budget)
    peaks, deadline = _peaks(product, asked), monotonic() + budget.time_limit
    found: list[Optimum] = []
    for peak in peaks:
        start = _best_known(evolve(product, peak=peak), found)
        left = deadline - monotonic()
        limited = share_of(budget, left / (len(peaks) - len(found)), left / 2)
        found.append(find_optimum(start.product, Goal(), limited, keeping(start, optimizer)))
    # A higher peak can take a copy from a parallel position, and so rule out a line.
    return found if product.parallel else _share_bounds(found)


def _peaks(product: Product, asked: Sequence[NumberInput]) -> list[Decimal]:
    asked = [asked] if isinstance(asked, str) else asked
    if len(asked) > MAX_PEAKS:
        raise RefusedError(f"At most {MAX_PEAKS} peaks can be compared, not {len(asked):,}.")
    if not product.varies:
        raise RefusedError(
            "Every unit takes the same time, so no peak would save anything. A peak matters once "
            "tasks have times by model, or take rates."
        )
    usual = (min(product.peak + rise, Decimal(HIGHEST_PEAK)) for rise in _USUAL_RISES)
    return sorted({product.peak, *(SETTINGS["peak"].parse(each, None) for each in asked or usual)})


def _best_known(product: Product, found: Sequence[Optimum]) -> Balance:
    """The better of the user's line and the latest that was found, as they stand at this peak."""
    lines = [balance(product)]
    if found and not found[-1].balance.problems:
        lines.append(balance(with_plan(product, found[-1].balance.assignments.values())))
    return best_of(lines)


def _share_bounds(found: Sequence[Optimum]) -> list[Optimum]:
    """Any line also holds at a higher peak, so a bound there holds here."""
    shared, bound = [], 0
    for each in reversed(found):
        if not each.balance.problems:
            bound = max(bound, each.lower_bound)
            each = each._replace(lower_bound=bound) if bound <= each.balance.workers else each
        shared.append(each)
    return shared[::-1]
