"""Making a plan of the stations at which the tasks are done today."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress

from attrs import evolve

from ...domain.constraints.registry import without_tasks
from ...domain.errors import RefusedError
from ...domain.hints import Message, Option
from ...domain.model.places import check_name
from ...domain.model.precedence import placing_order
from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.model.task import SIDE_NAMES
from ...domain.projection.balance import balance
from ...domain.projection.first_fit import first_fit
from ...domain.projection.manual import as_placed
from ...domain.wording import count, listing, name_tasks


def with_todays_stations(
    product: Product, stations: Mapping[str, Station], labels: Mapping[str, str], manual: bool
) -> tuple[Product, list[str]]:
    """The product with these stations as its plan, and notes on the rules that they break.

    `labels` give, by task, what the file calls its station. On a `manual` line no task moves, and
    the list keeps its order.
    """
    product = evolve(product, manual=manual)
    homes, notes = _homes(product, stations)
    planned = _with_names(evolve(product, homes=homes), labels)
    # The list stays in the file's order unless the plan needs another.
    options = [planned] if manual else [planned, evolve(planned, order=_by_position(planned))]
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
    fate = "are kept exactly, as a manual line" if manual else "become the plan"
    notes.insert(0, f"Today's {count(len(_loads(planned)), 'station')} {fate}.")
    if line.product.order != product.order:
        notes.append("The tasks are put in the order of their stations, so that the plan holds.")
    if homeless := [task for task in product.order if task not in homes]:
        finder = "each joins its last predecessor" if manual else "First Fit finds one"
        notes.append(f"No station is given for {name_tasks(homeless)}; {finder}.")
    notes += _broken_rules(line.product)
    if line.displaced:
        label = planned.label
        moves = listing(f"{t} from {label(old)} to {label(new)}" for t, old, new in line.displaced)
        moved = f"Not every task can stay at its station. The balance moves {moves}. "
        notes.append(Message(moved, Option("manual"), " keeps them where they are."))
    return line.product, notes


def _with_names(product: Product, labels: Mapping[str, str]) -> Product:
    names: dict[Station, str] = {}
    for task, label in labels.items():
        home = product.homes[task]
        if label and bool(home.side) == (product.sides == 2):
            names.setdefault(home, label)
    # Where a label is a position's, its two stations are told apart by their sides.
    uses = Counter(map(str.casefold, names.values()))
    names = {
        at: f"{name}-{at.side}" if uses[name.casefold()] > 1 else name for at, name in names.items()
    }
    uses = Counter(map(str.casefold, names.values()))
    usable: dict[Station, str] = {}
    for at, name in names.items():
        with suppress(RefusedError):
            usable |= {at: check_name(name, "station")} if uses[name.casefold()] == 1 else {}
    return evolve(product, station_names=usable) if usable else product


def with_fixtures(product: Product, fixtures: Mapping[str, str]) -> Product:
    """`fixtures` names them by task. Each stands where its tasks are done today."""
    members = defaultdict(list)
    for task, name in fixtures.items():
        members[check_name(name, "fixture")].append(task)
    groups, names = {}, dict[Station, str]()
    for name, tasks in members.items():
        homes = {product.homes.get(task) for task in tasks}
        if len(homes) > 1 or not (at := homes.pop()):
            raise RefusedError(
                f"The fixture {name} has {name_tasks(tasks)}, which must be at one station."
            )
        if names.setdefault(at, name) != name:
            raise RefusedError(
                f"Station {at} has the fixtures {names[at]} and {name}, and room for one."
            )
        groups[at] = tuple(sorted(tasks))
    return evolve(product, fixtures=groups, fixture_names=names)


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
        is_kept = side == "E" or (product.manual and side != "B" and station.side)
        homes[task_id] = station if is_kept else Station(station.position, side.strip("B"))
        if side in "LR" and station.side not in ("", side):
            wrong.append(
                f"task {task_id} is done on the {SIDE_NAMES[side]} but stands at {station}"
            )
    loads = _loads(evolve(product, homes=homes))
    for task_id in undecided:
        both = [Station(stations[task_id].position, side) for side in "LR"]
        # An unstaffed side stays so: the file shows no worker there.
        homes[task_id] = min([at for at in both if at in loads] or both, key=loads.__getitem__)
        loads[homes[task_id]] += product.load(product.tasks[task_id])
    notes = []
    if wrong:
        remedy = "" if product.manual else " The plan takes the task's."
        notes.append(f"Today's stations break a side: {listing(wrong)}.{remedy}")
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
            loads[Station(home.position, side)] += product.load(product.tasks[task_id])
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
    if product.manual or product.varies:
        # Every model must fit, with all of its options.
        starts, tasks = as_placed(housed)[1], housed.tasks
        by_model = (zip(starts[task], housed.mix.times(tasks[task]), strict=True) for task in tasks)
        return max(start + time for each in by_model for start, time in each)
    return max(placed.finish for placed in first_fit(housed, housed.work + 1).values())


def _broken_rules(product: Product) -> Iterator[str]:
    homes, cycle, label = product.homes, product.cycle, product.label
    if backward := _backward(product):
        told = (
            f"{a} (at {label(homes[a])}) must come before {b} (at {label(homes[b])})"
            for a, b in backward
        )
        yield f"Today's stations break {count(len(backward), 'precedence')}: {listing(told)}."
    if cycle is None:
        return
    loads = sorted(_loads(product).items())
    if over := [f"{label(at)} has {product.spell(load)}" for at, load in loads if load > cycle]:
        yield f"Today's stations exceed the cycle time of {product.spell(cycle)}: {listing(over)}."
    elif product.sides == 2 and (needed := _shortest_cycle(product)) > cycle:
        yield (
            "With the waiting for the opposite side, today's stations take "
            f"{product.spell(needed)}, more than the cycle time of {product.spell(cycle)}."
        )
