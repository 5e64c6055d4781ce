"""The floor from above: its locations, its fixtures, and where the workers can stand."""

from collections.abc import Iterator

from markupsafe import Markup

from ...domain.model.places import stations_at
from ...domain.model.station import MAX_POSITION, Station
from ...domain.projection.balance import Balance
from ...domain.text import isolate
from ...domain.wording import name_tasks
from .caching import once_each
from .lens import Lens
from .lettering import fit, wrap, wrap_name
from .stations import load_label, name_lines, station_group, stretches, why_blank
from .svg import WIDTH, chart, element, notice, rect, text
from .tasks import SMALL, Frame, task_box

_PER_ROW, _NAMED_PER_ROW = 18, 12
"""Any more, and a location is too narrow for a fixture's label, or for names."""
# Heights in pixels: a box must hold its label.
_FIXTURE, _WORKER, _BELT, _GAP = 38, 32, 18, 16
_LEAST_STACK, _MOST_STACK = 30, 360
"""Of the tasks at a station, which are drawn where there is height to spare."""
_WIDEST, _WIDEST_STACKED = 110, 240


@once_each
def floor_locations(balance: Balance) -> dict[int, int]:
    """Floor location → the position that stands there.

    A position with a fixture stands at it, and any other as near to its own number as there is
    room for. Where the fixtures cannot be kept, a position stands at the next free location.
    """
    fixed: dict[int, int] = {}
    for location, tasks in sorted(balance.product.fixtures.items()):
        if balance.assignments:
            fixed.setdefault(balance.assignments[tasks[0]].position, location.position)
    positions = sorted({station.position for station in balance.schedules})
    latest, ahead = {}, (balance.product.floor or MAX_POSITION) + 1
    for position in reversed(positions):
        ahead = latest[position] = fixed.get(position, ahead - 1)
    found, last = {}, 0
    for position in positions:
        last = max(last + 1, fixed.get(position, min(position, latest[position])))
        found[last] = position
    return found


def _rows(balance: Balance, width: int = WIDTH) -> list[range]:
    """The locations of each row of the chart. A row with nothing on it is left out."""
    product = balance.product
    used = {*floor_locations(balance), *(location.position for location in product.fixtures)}
    most = _NAMED_PER_ROW if product.station_names or product.fixture_names else _PER_ROW
    most = max(most * width // WIDTH, 1)
    return stretches({*used, max(*used, product.floor or 0)}, most) if used else []


def floor_chart(balance: Balance, *, width: int = WIDTH, height: int = 0) -> Markup:
    """With `height` to spare, each station shows its tasks."""
    rows = _rows(balance, width)
    spare = (height + _GAP - 2) // max(len(rows), 1) - _Floor(balance, 0).pitch
    stack = min(spare // balance.product.sides, _MOST_STACK)
    return _draw(balance, rows, width, stack if stack >= _LEAST_STACK else 0)


def floor_sheets(balance: Balance, height: int) -> list[Markup]:
    """The whole floor, cut into charts that are no taller than `height`."""
    rows, size = _rows(balance), height // _Floor(balance, 0).pitch
    return [_draw(balance, rows[start : start + size]) for start in range(0, len(rows), size)]


def _draw(balance: Balance, rows: list[range], width: int = WIDTH, stack: int = 0) -> Markup:
    if not rows:
        return notice("floor", why_blank(balance), width)
    widest = _WIDEST_STACKED if stack else _WIDEST
    floor = _Floor(balance, min((width - 2) / max(map(len, rows)), widest), stack)
    content = [
        part
        for row, locations in enumerate(rows)
        for index, location in enumerate(locations)
        for part in floor.location(location, 1 + index * floor.column, 1 + row * floor.pitch)
    ]
    drawn = max(floor.column * max(map(len, rows)) + 2, width / 2)
    return chart(
        "floor" + " stacked" * bool(stack),
        "The floor",
        drawn,
        floor.pitch * len(rows) - _GAP + 2,
        content,
    )


class _Floor:
    def __init__(self, balance: Balance, column: float, stack: int = 0) -> None:
        self._balance, self.column, self._stack = balance, column, stack
        self._standing = floor_locations(balance)
        self._lens = Lens(balance)
        self._name_rows = 2 if balance.product.station_names else 1
        self._worker_height = _WORKER + (self._name_rows - 1) * (SMALL + 1) + stack
        self._side = self._worker_height + (_FIXTURE if balance.product.fixtures else 0)
        self.pitch = self._side * balance.product.sides + _BELT + _GAP

    def location(self, location: int, x: float, y: float) -> Iterator[Markup]:
        product = self._balance.product
        belt = y + self._side
        beyond = product.floor is not None and location > product.floor
        yield rect(x, belt, self.column, _BELT, "belt beyond" if beyond else "belt")
        yield text(x + self.column / 2, belt + _BELT / 2, f"{location} ›", "note middle")
        if location in self._standing:
            for station in stations_at(product, self._standing[location]):
                top = belt + _BELT + 2 if station.side == "R" else belt - self._worker_height
                yield station_group(self._lens, station, self._worker(station, x, top))
        for side in ("L", "R", ""):
            at = Station(location, side)
            if at in product.fixtures:
                below = self._fixture_side(at) == "R" and product.sides == 2
                yield self._fixture(at, x, belt + _BELT + self._worker_height + 2 if below else y)

    def _fixture_side(self, at: Station) -> str:
        """A fixture for either side is drawn with its worker, unless another one is there."""
        product, placed = self._balance.product, self._balance.assignments
        if at.side:
            return at.side
        for taken, free in ("LR", "RL"):
            if Station(at.position, taken) in product.fixtures:
                return free
        sides = {placed[task].side for task in product.fixtures[at] if task in placed}
        return "R" if "R" in sides else "L"

    def _worker(self, station: Station, x: float, y: float) -> Iterator[Markup]:
        middle, height = x + self.column / 2, self._worker_height - self._stack
        yield rect(x + 2, y, self.column - 4, self._worker_height - 2, "area")
        if self._stack:
            # The name is beside the belt, and the tasks lead away from it.
            y += 0 if station.side == "R" else self._stack
            yield from self._tasks(station, x + 2, y + height - 2 if station.side == "R" else y)
        lines, classes = name_lines(self._balance, station, self.column - 6, self._name_rows)
        top = y + 9 + (self._name_rows - len(lines)) * (SMALL + 1) / 2
        for row, words in enumerate(lines):
            yield text(middle, top + row * (SMALL + 1), words, f"{classes} middle")
        share = load_label(self._lens, station, 0)
        yield text(middle, y + height - 10, share, "load-label middle")

    def _tasks(self, station: Station, x: float, base: float) -> Iterator[Markup]:
        """A full stack is the cycle, or a load that is longer."""
        lens, down = self._lens, 1 if station.side == "R" else -1
        whole = max(lens.window(station), self._balance.loads.get(station, 0), 1)
        for task in lens.tasks(station):
            height = self._stack * lens.time(task) / whole
            box = Frame(x, min(base, base + down * height), self.column - 4, height)
            yield task_box(lens, task, box, (0, down))
            base += down * height

    def _fixture(self, at: Station, x: float, y: float) -> Markup:
        tasks = self._balance.product.fixtures[at]
        troubled = any(task in self._lens.troubled for task in tasks)
        room = self.column - 7
        name, alarm = self._balance.product.fixture_names.get(at), "! " * troubled
        lines = (
            wrap_name(alarm + name, room, 2, SMALL)
            if name
            else [fit(f"{alarm}at {at}", room, SMALL)]
        )
        lines += wrap(", ".join(tasks), room, 3 - len(lines), SMALL)
        title = f"Fixture {isolate(name)}" if name else "Fixture"
        return element(
            "g",
            element("title", f"{title} at {at}: {name_tasks(map(isolate, tasks))}"),
            rect(x + 2, y, self.column - 4, _FIXTURE - 2, "box"),
            *(
                text(x + self.column / 2, y + 8 + row * 10, isolate(words), "small middle")
                for row, words in enumerate(lines)
            ),
            class_="fixture problem" if troubled else "fixture",
            data_fixture=str(at),
        )
