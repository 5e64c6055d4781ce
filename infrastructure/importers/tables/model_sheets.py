"""One product from a sheet for each model."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import reduce

from attrs import evolve

from ....domain.commands.importing import merged_order
from ....domain.errors import RefusedError
from ....domain.hints import Option, Remedy
from ....domain.model.product import Arc, Product
from ....domain.model.task import Task
from ....domain.wording import name_tasks
from ..findings import Findings, Place, quote
from ..limits import check_task_count
from .draft import ProductDraft
from .models import by_model
from .stations import StationLabels

_BLANK = Task("", 0)


def merge_models(drafts: Mapping[str, ProductDraft], findings: Findings) -> ProductDraft:
    """Tasks are matched by id, or else by name. The first sheet that has one describes it."""
    first, *_ = sheets = [*drafts.values()]
    has_ids = all("ids" in draft.given for draft in sheets)
    if len({draft.product.unit is None for draft in sheets}) > 1:
        raise RefusedError(
            "Only some of the models' sheets state a unit. Give it with ", Option("unit"), "."
        )
    tasks: dict[str, Task] = {}
    ticks: dict[str, dict[str, int]] = defaultdict(dict)
    arcs: dict[Arc, Place] = {}
    stations: dict[str, tuple[str, Place]] = {}
    fixtures: dict[str, str] = {}
    order: tuple[str, ...] = ()
    for (model, draft), ids in zip(drafts.items(), _shared_ids(sheets, has_ids), strict=True):
        place, differing = Place(within=f"the sheet of {quote(model)}"), defaultdict(list)
        for task in draft.product.tasks.values():
            known = tasks.setdefault(ids[task.id], evolve(task, id=ids[task.id]))
            ticks[known.id][model] = task.time
            _check_names(task, known, place, findings)
            for field in "side", "rate", "needs":
                if getattr(task, field) not in (getattr(known, field), getattr(_BLANK, field)):
                    differing[field].append(known.id)
        for own, (label, at) in draft.stations.by_task.items():
            if stations.setdefault(ids[own], (label, at._replace(within=place.within)))[0] != label:
                differing["station"].append(ids[own])
        for field, odd in differing.items():
            findings.note(
                f"Warning: a task's first sheet gives its {field}. {quote(model)} says otherwise "
                f"for {name_tasks(odd)}, which is not read."
            )
        order = merged_order(order, [*ids.values()])
        arcs |= {(ids[before], ids[after]): place for before, after in draft.product.precedences}
        fixtures = {ids[task]: name for task, name in draft.fixtures.items()} | fixtures
    check_task_count(len(order))
    findings.check_loops(arcs)
    timed = {task: evolve(tasks[task], **by_model(ticks[task], drafts)) for task in order}
    sides = max(draft.product.sides for draft in sheets)
    given = frozenset[str]().union(*(draft.given for draft in sheets))
    return first._replace(
        product=Product(first.product.unit, timed, order, frozenset(arcs), sides),
        given=given if has_ids else given - {"ids"},
        models=[*drafts],
        stations=StationLabels(
            stations, reduce(merged_order, (d.stations.in_order for d in sheets))
        ),
        fixtures=fixtures,
    )


def _shared_ids(drafts: list[ProductDraft], has_ids: bool) -> Iterator[dict[str, str]]:
    """For each sheet, its own ids → the product's. Tasks of one name are matched in their order."""
    numbers: dict[tuple[str, int], str] = {}
    for draft in drafts:
        ids, seen = {}, Counter[str]()
        for task in draft.product.tasks.values():
            if not (has_ids or task.name):
                raise RefusedError("The models' sheets need ids or names, to match their tasks by.")
            name = task.name.casefold()
            seen[name] += 1
            number = numbers.setdefault((name, seen[name]), str(len(numbers) + 1))
            ids[task.id] = task.id if has_ids else number
        yield ids


def _check_names(task: Task, known: Task, place: Place, findings: Findings) -> None:
    if known.name and task.name and known.name.casefold() != task.name.casefold():
        findings.fault(
            place,
            f"Task {task.id} is {quote(task.name)}, and on another sheet {quote(known.name)}. "
            "To match the tasks by name, add ",
            Remedy.OMIT_COLUMN("id"),
            ".",
        )
