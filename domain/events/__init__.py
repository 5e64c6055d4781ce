"""Every kind of event, and the fold that turns events into state."""

from collections.abc import Iterable, Sequence

from ..model.product import Product
from ..model.times import Unit
from . import constraints, line, models, plan, tasks
from .base import Draft, Event

__all__ = ["EVENT_TYPES", "Event", "describe", "describe_facts", "differences", "evolve", "invert"]

# The order is that of a diff. Only one thing depends on it: tasks are removed and added before
# the list is reordered.
EVENT_TYPES: tuple[type[Event], ...] = (
    line.UnitChanged,
    line.SidesChanged,
    line.CycleChanged,
    line.FloorChanged,
    *line.OPTIONAL_EVENT_TYPES,
    models.ModelChanged,
    *tasks.EVENT_TYPES,
    *models.DETAIL_EVENT_TYPES,
    *constraints.EVENT_TYPES,
    plan.ListReordered,
    plan.HomeChanged,
)


def evolve(product: Product, events: Iterable[Event]) -> Product:
    """The state after `events`. Never fails and never searches."""
    draft = Draft(product)
    for event in events:
        event.apply(draft)
    return draft.close()


def differences(old: Product, new: Product) -> tuple[Event, ...]:
    """The events that turn `old` into exactly `new`."""
    return tuple(event for kind in EVENT_TYPES for event in kind.between(old, new))


def invert(events: Sequence[Event]) -> tuple[Event, ...]:
    """The events that take `events` back."""
    return tuple(event.inverse() for event in reversed(events))


def describe(events: Sequence[Event], unit: Unit | None) -> list[str]:
    """The events in plain words. `unit` is the product's unit after them."""
    earlier = next((event.old for event in events if isinstance(event, line.UnitChanged)), unit)
    return [event.describe((earlier, unit)) for event in events]


def describe_facts(events: Sequence[Event], unit: Unit | None) -> list[str]:
    """Likewise, but without the list and the plan, which show better as moves."""
    return describe([event for event in events if not event.arranges], unit)
