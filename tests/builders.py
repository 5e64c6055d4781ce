"""Short ways to write down a product. Times are plain ticks."""

import csv
from pathlib import Path

from hypothesis import strategies as st

from linewright.domain.model.product import Product
from linewright.domain.model.station import Lock, Station
from linewright.domain.model.task import Task
from linewright.domain.model.times import parse_time

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
VEHICLE = ROOT / "infrastructure" / "examples" / "vehicle.csv"


def product_of(tasks, arcs="", **line):
    """`product_of("a:3 b:4L", "a>b", cycle=10, sides=2)`."""
    made = {}
    for word in tasks.split():
        task, time = word.split(":")
        side = time[-1] if time[-1] in "LRB" else "E"
        made[task] = Task(task, int(time.rstrip("LRB")), side)
    precedences = frozenset(tuple(arc.split(">")) for arc in arcs.split())
    return Product(tasks=made, order=tuple(made), precedences=precedences, **line)


def read_rows(path):
    return list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:]


def minutes(text):
    return parse_time(text, "min")


def vehicle(cycle="4.00"):
    rows = read_rows(VEHICLE)
    return Product(
        unit="min",
        tasks={task: Task(task, minutes(time), side) for task, side, time, _ in rows},
        order=tuple(row[0] for row in rows),
        precedences=frozenset((row[0], b) for row in rows for b in row[3].split(",") if b != "-"),
        sides=2,
        cycle=minutes(cycle),
    )


@st.composite
def products(draw, most_tasks=10, limits=True, locks=True, homes=False, groups=False):
    """Small random lines. `groups` brings every other constraint too. Many cannot be satisfied."""
    sides = draw(st.sampled_from([1, 2, 2]))
    cycle = draw(st.integers(4, 12))
    ids = [f"t{number}" for number in range(draw(st.integers(1, most_tasks)))]
    task_sides = st.sampled_from("EEELRB" if sides == 2 else "ELR")
    tasks = {task: Task(task, draw(st.integers(0, cycle)), draw(task_sides)) for task in ids}
    pairs = [(a, b) for index, a in enumerate(ids) for b in ids[index + 1 :]]
    arcs = draw(st.lists(st.sampled_from(pairs), max_size=2 * len(ids))) if pairs else []
    stations = st.builds(Station, st.integers(1, 4), st.sampled_from("LR" if sides == 2 else [""]))

    def station_for(task):
        station, side = draw(stations), tasks[task].side
        if sides == 1 or side == "E":
            return station
        return Station(station.position, "" if side == "B" else side)

    def some_tasks(most, least=0):
        return draw(st.lists(st.sampled_from(ids), min_size=least, max_size=most, unique=True))

    line = {}
    if limits:
        line["limits"] = draw(st.dictionaries(stations, st.integers(0, cycle), max_size=2))
    if locks:
        starts = st.none() | st.integers(0, cycle // 2)
        line["locks"] = {task: Lock(station_for(task), draw(starts)) for task in some_tasks(2)}
    if homes:
        line["homes"] = {task: station_for(task) for task in some_tasks(len(ids))}
    if groups:
        group = tuple(sorted(some_tasks(3)))
        line["groups"] = frozenset([group] if len(group) > 1 else [])
        locations = st.builds(
            Station, st.integers(1, 5), st.sampled_from(["", "L", "R"][: 2 * sides - 1])
        )
        line["fixtures"] = {draw(locations): (task,) for task in some_tasks(2)}
        apart = (tuple(sorted(some_tasks(3))) for _ in range(draw(st.integers(0, 2))))
        scopes = st.sampled_from(["station", "position"])
        line["apart"] = {tasks: draw(scopes) for tasks in apart if len(tasks) > 1}
        line["floor"] = draw(st.none() | st.integers(5, 6))
    order = tuple(draw(st.permutations(ids)))
    return Product(None, tasks, order, frozenset(arcs), sides, cycle, **line)
