"""What a writer gives back."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from ...domain.projection.balance import Balance

Format: TypeAlias = Literal["json", "csv", "xlsx", "alb"]

# Tasks × models. Beyond it, the schedules alone would make the file too large to import again.
_MOST_SCHEDULED = 150_000


class Export(NamedTuple):
    data: bytes
    notes: tuple[str, ...] = ()
    """What the format leaves out."""


def scheduled_models(balance: Balance) -> Sequence[str]:
    """Those whose schedules an export holds."""
    product = balance.product
    fits = len(product.tasks) * len(product.models) <= _MOST_SCHEDULED
    return product.mix.names if product.models and fits else ()


def schedule_notes(balance: Balance) -> tuple[str, ...]:
    if balance.product.models and not scheduled_models(balance):
        return ("The models' schedules are left out, so that the file is small enough to import.",)
    return ()
