"""Equipment that stands in the wrong place, that there is too little of, or too many kinds of."""

from collections.abc import Collection, Iterator, Sequence

from ...constraints.requirements import (
    Allowance,
    Anchor,
    Confinement,
    Requirement,
    Resource,
    Scarcity,
    Tie,
    Variety,
)
from ...model.station import Scope, Station
from ...model.task import SIDE_NAMES
from ...wording import count, listing
from ..instance.instance import Instance
from .anchors import anchored_stations, choices
from .measures import WorkMeasure
from .proof import Proof, proof
from .resources import gatherings, spell_use


def variety_proofs(instance: Instance) -> Iterator[Proof]:
    """Tasks that have to be together, and that need more kinds than may meet."""
    for rule in instance.rules.every(Variety):
        kinds_of: dict[int, set[int]] = {}
        for kind, tasks in enumerate(rule.kinds):
            for task in tasks:
                kinds_of.setdefault(task, set()).add(kind)
        refuted: set[int] = set()
        for scope, causes, together in gatherings(instance, kinds_of):
            users = [task for task in together if task in kinds_of]
            kinds = {kind for task in users for kind in kinds_of[task]}
            most = rule.most * (instance.sides if scope == "position" else 1)
            if len(kinds) > most and refuted.isdisjoint(users):
                refuted.update(users)
                product, ids = instance.product, map(instance.ids.__getitem__, users)
                names = listing(sorted({need for t in ids for need in product.tasks[t].needs}))
                verb = f"would be at one {scope}, and need" if users[1:] else "needs"
                reason = f"{instance.name(users)} {verb} {names}"
                yield proof(instance, [*causes, rule], reason, users)


def confinement_proofs(instance: Instance) -> Iterator[Proof]:
    """Tasks that have to be together, and that no station with their equipment can take."""
    confined = dict.fromkeys(t for rule in instance.rules.every(Confinement) for t in rule.tasks)
    refuted: set[int] = set()
    for scope, causes, tasks in gatherings(instance, confined) if confined else ():
        users = [task for task in tasks if task in confined]
        if not users or not refuted.isdisjoint(users):
            continue
        holds = holds_on(instance, tasks)
        if not _has_place(instance, scope, tasks, holds):
            refuted.update(users)
            for hold in holds[::-1]:
                rest = [each for each in holds if each is not hold]
                holds = holds if _has_place(instance, scope, tasks, rest) else rest
            yield proof(instance, [*causes, *holds], _nowhere(instance, scope, tasks), users)


def holds_on(instance: Instance, tasks: Collection[int]) -> list[Requirement]:
    """All that bears on which of their equipment's stations some tasks can take."""
    rules, named = instance.rules, set(tasks)
    confinements = [each for each in rules.every(Confinement) if not named.isdisjoint(each.tasks)]
    equipped = {station for each in confinements for station in each.stations}
    return [
        *confinements,
        *(anchor for anchor in rules.anchors if anchor.task in named),
        *(tie for tie in rules.ties if not named.isdisjoint(tie.tasks)),
        *(each for each in rules.every(Allowance) if each.station in equipped and not each.time),
    ]


def _has_place(
    instance: Instance, scope: Scope, tasks: Sequence[int], holds: Sequence[Requirement]
) -> bool:
    equipped = {at for each in holds if isinstance(each, Confinement) for at in each.stations}
    for position in {station.position for station in equipped}:
        options = [_stations_at(instance, task, position, holds) for task in tasks]
        if set.intersection(*options) if scope == "station" else all(options):
            return True
    return not equipped


def _stations_at(
    instance: Instance, task: int, position: int, holds: Sequence[Requirement]
) -> set[Station]:
    """Those of one position that the task might keep busy."""
    found, is_both = {*choices(instance, Anchor(task, position))}, instance.workers[task] > 1
    for hold in holds:
        if isinstance(hold, Confinement) and task in hold.tasks:
            found &= {*hold.stations}
        elif isinstance(hold, Anchor) and hold.task == task:
            found &= {*choices(instance, hold)}
        elif isinstance(hold, Tie) and task in hold.tasks and hold.side and not is_both:
            found &= {Station(position, hold.side)}
        elif isinstance(hold, Allowance):
            found -= {hold.station}
    return found if len(found) >= instance.workers[task] else set()


def _nowhere(instance: Instance, scope: Scope, tasks: Sequence[int]) -> str:
    if tasks[1:]:
        return f"{instance.name(tasks)} must share a {scope}, and none suits them all"
    task, side = instance.product.tasks[instance.ids[tasks[0]]], instance.rules.task_sides[tasks[0]]
    where = "on both sides" if side == "B" else f"on the {SIDE_NAMES[side]}"
    sided = f" {where}" if instance.sides == 2 and side != "E" else ""
    return f"task {task.id} needs {listing(task.needs)}{sided}, and no station is left for it"


def scarcity_proofs(instance: Instance, measure: WorkMeasure) -> Iterator[Proof]:
    """Tasks that take more workers than can have their equipment."""
    for rule in instance.rules.every(Scarcity):
        for fewest, causes, tasks, why in _fewest_workers(instance, measure, rule.tasks):
            if fewest > rule.workers:
                reason = f"it takes {count(fewest, 'worker')} to do {instance.name(tasks)}{why}"
                yield proof(instance, [rule, *causes], reason, tasks)
                break


def _fewest_workers(
    instance: Instance, measure: WorkMeasure, users: Sequence[int]
) -> Iterator[tuple[int, Sequence[Requirement], Sequence[int], str]]:
    """Lower bounds, each with the rules and the tasks that it rests on, and its reason."""

    def copies(tasks: Sequence[int]) -> int:
        return max((measure.long.get(task, 1) for task in tasks), default=0)

    def work(tasks: Sequence[int]) -> int:
        return max(measure.cycles(measure.total(tasks)), copies(tasks))

    for task in users:
        yield instance.workers[task] * copies([task]), (), [task], ""
    total = sum(measure.times[task] * instance.workers[task] for task in users)
    yield measure.cycles(total), (), users, f", with {measure.spell(total)} of work{measure.whose}"
    if instance.sides == 2:
        sides = instance.rules.task_sides
        left, right = ([task for task in users if sides[task] in (each, "B")] for each in "LR")
        yield work(left) + work(right), (), sorted({*left, *right}), ", given their sides"
    for resource in instance.rules.resources.of(users):
        tasks, use = _use(instance, resource, users)
        yield -(-use // max(resource.capacity, 1)), [resource], tasks, spell_use(resource, tasks)
    held = [
        (why, [t for t in tasks if t in users]) for _, _, why, tasks in anchored_stations(instance)
    ]
    causes = [cause for why, tasks in held if tasks for cause in why]
    anchored = sorted({task for _, tasks in held for task in tasks})
    yield sum(copies(tasks) for _, tasks in held), causes, anchored, " at those stations"


def crowding_proofs(instance: Instance, measure: WorkMeasure) -> Iterator[Proof]:
    """More work, or more of a resource, than the stations with the equipment can hold."""
    rules, product = instance.rules.every(Confinement), instance.product
    for stations in dict.fromkeys(rule.stations for rule in rules):
        within = [rule for rule in rules if {*rule.stations} <= {*stations}]
        needing = {task for rule in within for task in rule.tasks}
        users = sorted({mate for task in needing for mate in instance.rules.mates[task]})
        ties = [tie for tie in instance.rules.ties if {*tie.tasks} & ({*users} - needing)]
        where = f"would be at {listing(map(product.label, stations))}"
        work = sum(measure.times[task] * instance.workers[task] for task in users)
        room = sum(map(measure.room_at, stations))
        if product.cycle and work > room:
            limits = [each for each in instance.rules.every(Allowance) if each.station in stations]
            reason = (
                f"{instance.name(users)} {where}, with {measure.spell(work, room)} of work"
                f"{measure.whose} where there is room for {measure.spell(room, work)}"
            )
            yield proof(instance, [*within, *ties, *limits], reason, users)
            return
        for resource in instance.rules.resources.of(users):
            tasks, use = _use(instance, resource, users)
            places = stations if resource.scope == "station" else {at for at, _ in stations}
            if use > resource.capacity * len(places):
                reason = f"{instance.name(tasks)} {where}{spell_use(resource, tasks)}"
                yield proof(instance, [*within, *ties, resource], reason, tasks)
                return


def _use(instance: Instance, resource: Resource, tasks: Sequence[int]) -> tuple[list[int], int]:
    """Those of the tasks that use it, and how much over all of their stations or positions."""
    use = instance.use_of(resource)
    users = [task for task in tasks if task in use]
    return users, sum(map(use.__getitem__, users))
