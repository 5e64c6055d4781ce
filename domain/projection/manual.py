"""The projection of a manual line: every task at its home, in the order of the list.

It projects stored states for ever, and must never change. Whatever that breaks is a problem.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from operator import add

from ..model.assignment import Assignment
from ..model.precedence import placing_order
from ..model.product import Product
from ..model.station import Station
from .position import Clocks, Worker, job_of, latest, starts_after


def as_placed(product: Product) -> tuple[dict[str, Assignment], dict[str, Clocks]]:
    """Each task, in the order done, with the mean unit's times; and its start in each model."""
    mix, places = product.mix, _places(product)
    zero = [0] * (len(mix.names) + 1)
    workers: dict[Station, Worker] = defaultdict(lambda: Worker(zero))
    positions = defaultdict(list)
    for task in product.order:
        positions[places[task].position].append(task)
    placed, starts, finishes = {}, {}, dict[str, Clocks]()
    for position in sorted(positions):
        finishes.clear()
        for task in _as_done(product, positions[position], places):
            lock, crew = product.locks.get(task), [workers[at] for at in places[task].stations]
            job = job_of(mix, product.tasks[task], lock.start if lock else None)
            done = [finishes[each] for each in product.predecessors[task] if each in finishes]
            at = starts_after(job, latest(done or [zero]), latest(each.clocks for each in crew))
            for worker in crew:
                worker.clocks = worker.after(job, at)
            starts[task], finishes[task] = at[:-1], list(map(add, at, job.times))
            placed[task] = places[task]._replace(start=at[-1], finish=finishes[task][-1])
    return placed, starts


def _places(product: Product) -> dict[str, Assignment]:
    """A task with no home joins the last of its predecessors, or else the first station."""
    places: dict[str, Assignment] = {}
    for task in placing_order(product):
        own, home = product.tasks[task].side, product.homes.get(task)
        if home is None:
            last = max((places[t].station for t in product.predecessors[task]), default=Station(1))
            home = last if own == "E" else Station(last.position)
        side = own if own == "B" else home.side or own.replace("E", "L")
        places[task] = Assignment(task, home.position, side if product.sides == 2 else "", 0, 0)
    return places


def _as_done(
    product: Product, tasks: Sequence[str], places: Mapping[str, Assignment]
) -> Iterator[str]:
    """Each worker keeps to the list, and waits for the other. If both wait, the list decides."""
    queues: dict[Station, deque[str]] = defaultdict(deque)
    for task in tasks:
        for station in places[task].stations:
            queues[station].append(task)
    left = set(tasks)

    def is_ready(task: str) -> bool:
        own = {*places[task].stations}
        before = (each for each in product.predecessors[task] if each in left)
        is_next = all(queues[station][0] == task for station in own)
        return is_next and not any(own.isdisjoint(places[each].stations) for each in before)

    while left:
        heads = sorted(
            {queue[0] for queue in queues.values() if queue}, key=product.rank.__getitem__
        )
        task = next(filter(is_ready, heads), heads[0])
        left.remove(task)
        for station in places[task].stations:
            queues[station].popleft()
        yield task
