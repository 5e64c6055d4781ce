"""Which stations and floor locations a product's line has, and which of them suit a task."""

from ..errors import RefusedError
from ..text import check_label
from ..wording import listing
from .product import Product
from .station import Station, match_station, parse_station
from .task import SIDE_NAMES, Task


def stations_at(product: Product, position: int) -> list[Station]:
    return [Station(position, side) for side in (("L", "R") if product.sides == 2 else ("",))]


def find_place(product: Product, text: str, what: str = "station") -> Station:
    """By its number or its name. A location goes by the name of its fixture."""
    names = product.fixture_names if what == "location" else product.station_names
    if not names or match_station(text):
        return parse_station(text, what)
    for at, name in names.items():
        if name.casefold() == str(text).strip().casefold():
            return at
    known = listing(names[at] for at in sorted(names))
    raise RefusedError(f"{text!r} is not a {what}. Write it as 3, 3-L or 3-R, or as {known}.")


def check_name(text: str, what: str) -> str:
    name = check_label(text, f"{what}'s name")
    if match_station(name):
        raise RefusedError(
            f"The name {name} would be mistaken for a number on the line. Try ST{name}."
        )
    return name


def place(product: Product, text: str, what: str = "station") -> Station:
    """A station or floor location that can exist on this line. It may leave the side open."""
    found = find_place(product, text, what)
    if found.side and product.sides == 1:
        raise RefusedError(
            f"The {what} {found} cannot exist: the line has one side. Write it as {found.position}."
        )
    # The floor limits how many positions are staffed, not their numbers: some may stand empty.
    if what == "location" and product.floor and found.position > product.floor:
        raise RefusedError(f"The {what} {found} cannot exist: the floor ends at {product.floor}.")
    return found


def one_station(product: Product, text: str) -> Station:
    found = place(product, text)
    if product.sides == 2 and not found.side:
        raise RefusedError(f"Position {found} has two stations. Say {found}-L or {found}-R.")
    return found


def station_for(product: Product, task: Task, wanted: Station) -> Station:
    """Where `task` is when sent to `wanted`. The side stays open only if the task leaves it so."""
    if product.sides == 1 or task.side == "B":
        return Station(wanted.position)
    if not wanted.side:
        return Station(wanted.position, "" if task.side == "E" else task.side)
    if side_at(product, task, wanted) is None:
        raise RefusedError(
            f"Task {task.id} is done on the {SIDE_NAMES[task.side]}, so it cannot go to {wanted}. "
            f"Try {wanted.position}-{task.side}."
        )
    return wanted


def side_at(product: Product, task: Task, station: Station) -> str | None:
    """The side that a task takes at a station, or None if the station does not suit it."""
    if product.sides == 1:
        return None if station.side else ""
    if task.side == "B":
        return "B"
    return station.side if station.side and task.side in ("E", station.side) else None
