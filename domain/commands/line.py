"""Setting the line's cycle time, sides, floor and station limits."""

from attrs import evolve, frozen

from ..constraints.registry import constraints_of, misplaced, with_constraints
from ..errors import RefusedError
from ..events import describe, differences
from ..events import evolve as fold
from ..events.base import SettingChanged
from ..model.amounts import NumberInput, parse_count, spell_share
from ..model.places import find_place, one_station
from ..model.product import Product
from ..model.settings import SETTINGS
from ..model.station import check_floor, check_sides
from ..model.times import TICKS, TimeInput, Unit, parse_time, parse_unit, spell_time
from ..wording import listing
from .arguments import adopt_unit, cycle_time, with_entry
from .base import Decision

_TAKT = "demand", "available", "uptime"
_NO_TAKT = "The demand and the time available must both be more than 0."


@frozen
class SetLine:
    """Change the line's settings.

    Fields left as None keep their value. A floor of 0 means that the floor has no end, and
    `most_equipment=0` that a station may have any number of kinds. `demand`, `available` and
    `uptime` are remembered, and a change to any of them gives the cycle time anew. A repair takes
    on a worker to save more than `worker_worth` moves; 0 means that it never does.
    `available="none"` forgets them.
    """

    cycle: TimeInput | None = None
    sides: int | None = None
    floor: int | None = None
    demand: int | None = None
    available: TimeInput | None = None
    unit: str | None = None
    uptime: NumberInput | None = None
    peak: NumberInput | None = None
    parallel: bool | None = None
    most_equipment: int | None = None
    worker_worth: int | None = None

    def decide(self, product: Product) -> Decision:
        if isinstance(self.available, str) and self.available.strip().lower() == "none":
            return self._forgetting_takt(product)
        wanted, notices = product, []
        if self.unit is not None:
            wanted = _with_unit(wanted, parse_unit(self.unit))
        wanted = adopt_unit(wanted, self.cycle or self.available)
        if self.demand is not None and self.demand <= 0:
            raise RefusedError(_NO_TAKT)
        given = {name: v for name in SETTINGS if (v := getattr(self, name, None)) is not None}
        if "worker_worth" in given and not parse_count(self.worker_worth, "worth of a worker"):
            del given["worker_worth"]
            wanted = evolve(wanted, worker_worth=None)
        wanted = evolve(wanted, **{n: SETTINGS[n].parse(v, wanted.unit) for n, v in given.items()})
        wanted = evolve(wanted, cycle=self._cycle(wanted))
        if self.most_equipment is not None:
            most = parse_count(self.most_equipment, "number of kinds")
            wanted = evolve(wanted, most_equipment=most or None)
        if self.sides is not None and self.sides != product.sides:
            wanted = _with_sides(wanted, self.sides)
            if product.homes:
                notices.append("The plan was for the other kind of line, so it is cleared.")
        if self.floor is not None:
            wanted = evolve(wanted, floor=check_floor(self.floor) if self.floor else None)
        events = differences(product, wanted)
        settings = [event for event in events if isinstance(event, SettingChanged)]
        shown = [each for each in settings if each.attribute not in _TAKT] or settings
        summary = "; ".join(describe(shown, wanted.unit))
        if self._sets_takt and shown != settings:
            summary += f" ({self._spell_takt(wanted)})"
        if self.peak is not None and not wanted.varies:
            notices.append("The peak has no effect until tasks have times by model or take rates.")
        is_doubtful = wanted.cycle != product.cycle and _is_far_too_short(wanted)
        if is_doubtful and wanted.unit:
            notices.append(
                f"Most tasks are longer than that cycle time. A plain number is in {wanted.unit}; "
                "write 7.5h or 450min for another unit."
            )
        is_new_rule = wanted.most_equipment not in (None, product.most_equipment)
        return Decision(
            summary,
            events,
            "plan" if is_new_rule else "fact",
            notices=notices,
            critical=is_doubtful,
        )

    def _forgetting_takt(self, product: Product) -> Decision:
        rest = evolve(product, **{name: getattr(Product(), name) for name in _TAKT})
        others = evolve(self, available=None).decide(rest)
        summary = "; ".join(filter(None, ["Forget the demand and the time", others.summary]))
        events = differences(product, fold(rest, others.events))
        return others._replace(summary=summary, events=events)

    @property
    def _sets_takt(self) -> bool:
        return any(getattr(self, name) is not None for name in _TAKT)

    def _spell_takt(self, product: Product) -> str:
        available, shift = product.available or 0, str(self.available)
        if self.available is None:
            shift = SETTINGS["available"].spell(available, product.unit)
        elif shift.replace(".", "").isdecimal() and product.unit:
            shift += f" {product.unit}"
        elif ":" in shift:
            shift += f" = {spell_time(available, 'h')}"
        uptime = f", at {spell_share(product.uptime)} uptime" * (product.uptime != 1)
        return f"demand {product.demand} in {shift}{uptime}"

    def _cycle(self, product: Product) -> int | None:
        if not self._sets_takt:
            return product.cycle if self.cycle is None else cycle_time(product, self.cycle)
        if self.cycle is not None or product.takt is None:
            raise RefusedError(
                "Give either a cycle time, or both the demand and the time available."
            )
        if not product.takt:
            raise RefusedError(_NO_TAKT)
        return product.takt


@frozen
class SetLimit:
    """Limit the work at a station. A limit of None removes it; 0 closes the station."""

    station: str
    limit: TimeInput | None

    def decide(self, product: Product) -> Decision:
        if self.limit is None:
            # A merge can leave a limit that names no station of this line. It must be removable.
            station = find_place(product, self.station)
            if station not in product.limits:
                one_station(product, self.station)
            limits = with_entry(product.limits, station, None)
            events = differences(product, evolve(product, limits=limits))
            return Decision(f"Remove the limit of station {product.label(station)}", events)
        station, timed = one_station(product, self.station), adopt_unit(product, self.limit)
        limit = parse_time(self.limit, timed.unit, "limit")
        events = differences(product, evolve(timed, limits={**product.limits, station: limit}))
        name = f"station {product.label(station)}"
        summary = f"Limit {name} to {timed.spell(limit)}" if limit else f"Close {name}"
        return Decision(summary, events, "constraint")


def _is_far_too_short(product: Product) -> bool:
    too_long = sum(task.time > (product.cycle or 0) for task in product.tasks.values())
    return not product.parallel and 2 * too_long > len(product.tasks)


def _with_sides(product: Product, sides: int) -> Product:
    wanted = evolve(product, sides=check_sides(sides), homes={}, manual=False)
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
        available=product.available and max(restate(product.available), 1),
        tasks={
            task.id: evolve(
                task,
                time=restate(task.time),
                times={model: restate(time) for model, time in task.times.items()},
                spread=task.spread and restate(task.spread),
            )
            for task in product.tasks.values()
        },
    )
