"""Caps, equipment, and the names of stations."""

from collections.abc import Sequence

from attrs import evolve, field, frozen

from ..errors import RefusedError
from ..events import differences
from ..model.amounts import NumberInput, parse_amount, parse_count, spell_amount
from ..model.fields import attribute_names
from ..model.places import check_name, one_station, place, stations_at
from ..model.product import Product
from ..model.station import Equipment
from ..text import check_label
from ..wording import listing
from .arguments import task_ids, with_entry
from .base import Decision


@frozen
class SetCap:
    """Cap the sum of a numeric attribute at every station. With no `most`, remove the cap."""

    attribute: str
    most: NumberInput | None = None

    def decide(self, product: Product) -> Decision:
        name, known = check_label(self.attribute, "attribute's name"), attribute_names(product)
        if name not in known and name not in product.caps:
            others = f" They have {listing(known)}." if known else ""
            raise RefusedError(f"No task has the attribute {name!r}.{others}")
        most = None if self.most is None else parse_amount(self.most, "cap")
        events = differences(product, evolve(product, caps=with_entry(product.caps, name, most)))
        if most is None:
            return Decision(f"Remove the cap on {name}", events)
        return Decision(f"Cap {name} at {spell_amount(most)}", events, "plan")


@frozen
class SetEquipment:
    """Say at which `stations` a kind of equipment or skill is, or that at `most` so many have it.

    It takes the place of the kind's earlier rule. A position stands for both of its stations.
    """

    name: str
    stations: Sequence[str] = field(default=(), converter=task_ids)
    most: int | None = None

    def decide(self, product: Product) -> Decision:
        name = check_label(self.name, "kind of equipment")
        alike = [kind for kind in product.needing if kind.casefold() == name.casefold()]
        if len(alike) == 1 and name not in product.equipment:
            name = alike[0]
        if not self.stations and self.most is None:
            raise RefusedError(f"Say at which stations {name} is, or the most workers who have it.")
        places = (place(product, text) for text in self.stations)
        stations = {s for at in places for s in ([at] if at.side else stations_at(product, at[0]))}
        most = None if self.most is None else parse_count(self.most, "number of workers")
        rule, old = Equipment(tuple(sorted(stations)), most), product.equipment.get(name)
        notices = []
        if name not in product.needing:
            others = f" They need {listing(product.needing)}." if product.needing else ""
            notices.append(f"No task needs {name} yet.{others}")
        if old and old != rule:
            notices.append(f"Before, {name} was {old.spell(product.label)}.")
        wanted = evolve(product, equipment={**product.equipment, name: rule})
        summary = f"Have {name} {rule.spell(product.label)}"
        return Decision(summary, differences(product, wanted), "plan", notices=notices)


@frozen
class RemoveEquipment:
    """Remove the rule on a kind of equipment. Tasks still say that they need it."""

    name: str

    def decide(self, product: Product) -> Decision:
        if self.name not in product.equipment:
            others = f" There are rules on {listing(sorted(product.equipment))}."
            raise RefusedError(
                f"There is no rule on {self.name!r}.{others * bool(product.equipment)}"
            )
        wanted = evolve(product, equipment=with_entry(product.equipment, self.name, None))
        return Decision(f"Remove the rule on {self.name}", differences(product, wanted))


@frozen
class NameStation:
    """Give a station a name, which then works wherever its number does. None removes the name."""

    station: str
    name: str | None = None

    def decide(self, product: Product) -> Decision:
        station = one_station(product, self.station)
        name = check_name(self.name, "station") if self.name else None
        wanted = evolve(product, station_names=with_entry(product.station_names, station, name))
        summary = f"Name station {station} {name}" if name else f"Remove the name of {station}"
        return Decision(summary, differences(product, wanted), "exact")
