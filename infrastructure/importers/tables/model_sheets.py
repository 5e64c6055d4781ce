"""One product from a sheet for each model."""

from collections.abc import Mapping

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.hints import Option, Remedy
from ....domain.model.product import Arc, Product
from ....domain.model.station import Station
from ....domain.model.task import Task
from ..findings import Findings, Place, quote
from ..limits import check_task_count
from .draft import ProductDraft
from .models import by_model


def merge_models(drafts: Mapping[str, ProductDraft], findings: Findings) -> ProductDraft:
    """Tasks are matched by id, or else by name. The first sheet that has one describes it."""
    first, *_ = drafts.values()
    has_ids = all("ids" in draft.given for draft in drafts.values())
    if len({draft.product.unit is None for draft in drafts.values()}) > 1:
        raise RefusedError(
            "Only some of the models' sheets state a unit. Give it with ", Option("unit"), "."
        )
    tasks: dict[object, Task] = {}
    ticks: dict[str, dict[str, int]] = {}
    arcs, stations, order = dict[Arc, Place](), dict[str, tuple[Station, str]](), list[str]()
    for model, draft in drafts.items():
        place, ids, seen = Place(within=f"the sheet of {quote(model)}"), {}, dict[str, int]()
        for task in draft.product.tasks.values():
            if not (has_ids or task.name):
                raise RefusedError("The models' sheets need ids or names, to match their tasks by.")
            seen[task.name] = seen.get(task.name, 0) + 1
            key = task.id if has_ids else (task.name.casefold(), seen[task.name])
            known = tasks.setdefault(key, task if has_ids else evolve(task, id=str(len(tasks) + 1)))
            if known.name and task.name and known.name.casefold() != task.name.casefold():
                findings.fault(
                    place,
                    f"Task {task.id} is {quote(task.name)}, and on another sheet "
                    f"{quote(known.name)}. To match the tasks by name, add ",
                    Remedy.OMIT_COLUMN("id"),
                    ".",
                )
            ids[task.id] = known.id
            ticks.setdefault(known.id, {})[model] = task.time
        order = _merged(order, [*ids.values()])
        arcs |= {(ids[before], ids[after]): place for before, after in draft.product.precedences}
        stations = {ids[task]: station for task, station in draft.stations.items()} | stations
    check_task_count(len(order))
    findings.check_loops(arcs)
    by_id = {task.id: evolve(task, **by_model(ticks[task.id], drafts)) for task in tasks.values()}
    sides = max(draft.product.sides for draft in drafts.values())
    product = Product(
        first.product.unit,
        {task: by_id[task] for task in order},
        tuple(order),
        frozenset(arcs),
        sides,
    )
    given = frozenset[str]().union(*(draft.given for draft in drafts.values()))
    return first._replace(
        product=product,
        given=given - (set() if has_ids else {"ids"}),
        stations=stations,
        models=[*drafts],
    )


def _merged(order: list[str], more: list[str]) -> list[str]:
    """Each new task comes after the one that it follows on its sheet."""
    following: dict[str | None, list[str]] = {task: [task] for task in order}
    anchor, following[None] = None, []
    for task in more:
        if task in following:
            anchor = task
        else:
            following[anchor].append(task)
    return [task for each in (None, *order) for task in following[each]]
