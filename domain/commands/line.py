"""Setting the line's cycle time, sides, floor and station limits."""

from attrs import evolve, frozen

from ..constraints.registry import constraints_of, misplaced, with_constraints
from ..errors import RefusedError
from ..events import describe, differences
from ..events.base import SettingChanged
from ..model.places import one_station
from ..model.product import Product
from ..model.station import check_floor, check_sides, parse_station
from ..model.times import AVAILABLE, TICKS, TimeInput, Unit, parse_time, parse_unit, spell_time
from ..wording import listing
from .arguments import adopt_unit, cycle_time
from .base import Decision


@frozen
class SetLine:
    """Change the line's settings.

    Fields left as None keep their value. A floor of 0 means that the floor has no end.
    """

    cycle: TimeInput | None = None
    sides: int | None = None
    floor: int | None = None
    demand: int | None = None
    available: TimeInput | None = None
    unit: str | None = None

    def decide(self, product: Product) -> Decision:
        wanted, notices = product, []
        if self.unit is not None:
            wanted = _with_unit(wanted, parse_unit(self.unit))
        wanted = adopt_unit(wanted, self.cycle or self.available)
        wanted = evolve(wanted, cycle=self._cycle(wanted))
        if self.sides is not None and self.sides != product.sides:
            wanted = _with_sides(wanted, self.sides)
            if product.homes:
                notices.append("The plan was for the other kind of line, so it is cleared.")
        if self.floor is not None:
            wanted = evolve(wanted, floor=check_floor(self.floor) if self.floor else None)
        events = differences(product, wanted)
        settings = [event for event in events if isinstance(event, SettingChanged)]
        summary = "; ".join(describe(settings, wanted.unit))
        if self.demand:
            shift = str(self.available)
            if ":" in shift:
                shift += f" = {spell_time(parse_time(shift, wanted.unit, AVAILABLE), 'h')}"
            summary += f" (demand {self.demand} in {shift})"
        is_doubtful = wanted.cycle != product.cycle and _is_far_too_short(wanted)
        if is_doubtful and wanted.unit:
            notices.append(
                f"Most tasks are longer than that cycle time. A plain number is in {wanted.unit}; "
                "write 7.5h or 450min for another unit."
            )
        return Decision(summary, events, notices=notices, critical=is_doubtful)

    def _cycle(self, product: Product) -> int | None:
        if self.demand is None and self.available is None:
            return product.cycle if self.cycle is None else cycle_time(product, self.cycle)
        if self.cycle is not None or self.demand is None or self.available is None:
            raise RefusedError(
                "Give either a cycle time, or both the demand and the time available."
            )
        available = parse_time(self.available, product.unit, AVAILABLE)
        if not 0 < self.demand <= available:
            raise RefusedError("The demand and the time available must both be more than 0.")
        # Rounded down, so that the demand is met.
        return available // self.demand


@frozen
class SetLimit:
    """Limit the work at a station. A limit of None removes it; 0 closes the station."""

    station: str
    limit: TimeInput | None

    def decide(self, product: Product) -> Decision:
        if self.limit is None:
            # A merge can leave a limit that names no station of this line. It must be removable.
            station = parse_station(self.station)
            if station not in product.limits:
                one_station(product, self.station)
            limits = {at: limit for at, limit in product.limits.items() if at != station}
            events = differences(product, evolve(product, limits=limits))
            return Decision(f"Remove the limit of station {station}", events)
        station, timed = one_station(product, self.station), adopt_unit(product, self.limit)
        limit = parse_time(self.limit, timed.unit, "limit")
        events = differences(product, evolve(timed, limits={**product.limits, station: limit}))
        summary = f"Limit station {station} to {timed.spell(limit)}"
        return Decision(summary if limit else f"Close station {station}", events, "constraint")


def _is_far_too_short(product: Product) -> bool:
    too_long = sum(task.time > (product.cycle or 0) for task in product.tasks.values())
    return 2 * too_long > len(product.tasks)


def _with_sides(product: Product, sides: int) -> Product:
    wanted = evolve(product, sides=check_sides(sides), homes={})
    if stranded := misplaced(wanted):
        raise RefusedError(
            f"Cannot change the number of sides: {listing(stranded)} would no longer name a "
            "station. Remove them first."
        )
    return wanted


def _with_unit(product: Product, unit: Unit) -> Product:
    """Times that had a unit keep their length. Times that had none keep their number."""
    if product.unit:
        return evolve(product, unit=unit)

    def restate(ticks: int) -> int:
        return round(ticks * TICKS[unit] / TICKS[None])

    return evolve(
        with_constraints(product, (each.restated(restate) for each in constraints_of(product))),
        unit=unit,
        cycle=product.cycle and max(restate(product.cycle), 1),
        tasks={task.id: evolve(task, time=restate(task.time)) for task in product.tasks.values()},
    )
