"""Making a plan of the stations at which the tasks are done today."""

from collections import Counter
from collections.abc import Iterator, Mapping

from attrs import evolve

from ...domain.constraints.registry import without_tasks
from ...domain.hints import Message, Option
from ...domain.model.precedence import placing_order
from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.model.task import SIDE_NAMES
from ...domain.projection.balance import balance
from ...domain.projection.first_fit import first_fit
from ...domain.wording import count, listing, name_tasks


def with_todays_stations(
    product: Product, stations: Mapping[str, Station]
) -> tuple[Product, list[str]]:
    """The product with these stations as its plan, and notes on the rules that they break."""
    homes, notes = _homes(product, stations)
    planned = evolve(product, homes=homes)
    # The list stays in the file's order unless the plan needs another.
    options = [planned, evolve(planned, order=_by_position(planned))]
    if product.cycle is None:
        cycle = max(min(map(_shortest_cycle, options)), *(t.time for t in product.tasks.values()))
        options = [evolve(option, cycle=cycle or None) for option in options]
        if cycle:
            note = (
                f"No cycle time is given, so it is {product.spell(cycle)}, the shortest that holds "
                "today's stations. "
            )
            notes.append(Message(note, Option("cycle"), " sets another."))
    line = min(map(balance, options), key=lambda each: len(each.displaced))
    notes.insert(0, f"Today's {count(len(_loads(planned)), 'station')} become the plan.")
    if line.product.order != product.order:
        notes.append("The list is put in the order of the stations, so that the plan holds.")
    if homeless := [task for task in product.order if task not in homes]:
        notes.append(f"No station is given for {name_tasks(homeless)}; First Fit finds one.")
    notes += _broken_rules(line.product)
    if line.displaced:
        moves = listing(f"{task} from {old} to {new}" for task, old, new in line.displaced)
        notes.append(f"Not every task can stay at its station. The balance moves {moves}.")
    return line.product, notes


def _homes(
    product: Product, stations: Mapping[str, Station]
) -> tuple[dict[str, Station], list[str]]:
    if product.sides == 1:
        return dict(stations), []
    homes, wrong, undecided = {}, [], []
    for task_id, station in stations.items():
        side = product.tasks[task_id].side
        if side == "E" and not station.side:
            undecided.append(task_id)
            continue
        homes[task_id] = station if side == "E" else Station(station.position, side.strip("B"))
        if side in "LR" and station.side not in ("", side):
            wrong.append(
                f"task {task_id} is done on the {SIDE_NAMES[side]} but stands at {station}"
            )
    loads = _loads(evolve(product, homes=homes))
    for task_id in undecided:
        both = [Station(stations[task_id].position, side) for side in "LR"]
        # An unstaffed side stays so: the file shows no worker there.
        homes[task_id] = min([at for at in both if at in loads] or both, key=loads.__getitem__)
        loads[homes[task_id]] += product.tasks[task_id].time
    notes = []
    if wrong:
        notes.append(f"Today's stations break a side: {listing(wrong)}. The plan takes the task's.")
    if undecided:
        notes.append(
            "Stations with no side are read as positions. "
            f"The less loaded worker there takes {name_tasks(undecided)}."
        )
    return homes, notes


def _loads(product: Product) -> Counter[Station]:
    loads: Counter[Station] = Counter()
    for task_id, home in product.homes.items():
        for side in "LR" if product.sides == 2 and not home.side else [home.side]:
            loads[Station(home.position, side)] += product.tasks[task_id].time
    return loads


def _backward(product: Product) -> list[tuple[str, str]]:
    homes = product.homes
    return sorted(
        (before, after)
        for before, after in product.precedences
        if before in homes and after in homes and homes[before].position > homes[after].position
    )


def _by_position(product: Product) -> tuple[str, ...]:
    """Within a position, the task that heads the longest chain there comes first."""
    position = {task: home.position for task, home in product.homes.items()}
    chain: dict[str, int] = {}
    for task in reversed(list(placing_order(product))):
        here = (chain[t] for t in product.successors[task] if position.get(t) == position.get(task))
        chain[task] = product.tasks[task].time + max(here, default=0)
    return tuple(
        sorted(product.order, key=lambda t: (t not in position, position.get(t), -chain[t]))
    )


def _shortest_cycle(product: Product) -> int:
    """When the last worker finishes, with the waiting that the list causes."""
    housed = without_tasks(product, product.tasks.keys() - product.homes.keys())
    housed = evolve(housed, precedences=housed.precedences.difference(_backward(housed)))
    return max(placed.finish for placed in first_fit(housed, housed.work + 1).values())


def _broken_rules(product: Product) -> Iterator[str]:
    homes, cycle = product.homes, product.cycle
    if backward := _backward(product):
        told = (f"{a} (at {homes[a]}) must come before {b} (at {homes[b]})" for a, b in backward)
        yield f"Today's stations break {count(len(backward), 'precedence')}: {listing(told)}."
    if cycle is None:
        return
    loads = sorted(_loads(product).items())
    if over := [f"{at} has {product.spell(load)}" for at, load in loads if load > cycle]:
        yield f"Today's stations exceed the cycle time of {product.spell(cycle)}: {listing(over)}."
    elif product.sides == 2 and (needed := _shortest_cycle(product)) > cycle:
        yield (
            "With the waiting for the opposite side, today's stations take "
            f"{product.spell(needed)}, more than the cycle time of {product.spell(cycle)}."
        )
