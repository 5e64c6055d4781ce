"""The stored format, written out apart from the classes. docs/store.md explains it.

What has been released is never altered or reordered. A new event is a new row of `EVENTS`, and a
new field of a released record is marked `later`. So an older release refuses only the stores that
use them.
"""

from typing import Any

from ...domain.events import Event, constraints, line, models, plan, tasks
from ...domain.history.change import Approval, Change, Effect, Origin, Release, SourceFile, Version
from ...domain.model.assignment import Assignment
from ...domain.model.station import Equipment, Lock, Station
from ...domain.model.task import Part, Task
from .forms import (
    DECIMAL,
    FLAG,
    MOMENT,
    TEXT,
    TEXT_OR_DECIMAL,
    WHOLE,
    Codec,
    Record,
    choice,
    later,
    many,
    named,
    optional,
)

FORMAT = 1


def _values(codec: Codec) -> dict[str, Codec]:
    return {"old": codec, "new": codec}


IDS = many(TEXT)
SIDE = choice("L", "R", "E", "B")
SCOPE = choice("station", "position")
UNIT = optional(choice("s", "min", "h", "TMU"))
STATION = Record(Station, position=WHOLE, side=TEXT).as_array()
LOCK = Record(Lock, station=STATION, start=optional(WHOLE)).as_object()
PART = Record(Part, name=TEXT, number=TEXT, quantity=DECIMAL).as_object()
EQUIPMENT = Record(Equipment, stations=many(STATION), most=optional(WHOLE)).as_object()
TASK = Record(
    Task,
    id=TEXT,
    time=WHOLE,
    side=SIDE,
    name=TEXT,
    description=TEXT,
    parts=many(PART),
    times=later(named(WHOLE)),
    rate=later(DECIMAL),
    spread=later(WHOLE),
    needs=later(many(TEXT)),
    value=later(named(DECIMAL)),
    attributes=later(named(TEXT_OR_DECIMAL)),
).as_object()

# Stores get e-mailed, so a stored name is only ever looked up here, never imported.
EVENTS = {
    "product.unit-changed": Record(line.UnitChanged, **_values(UNIT)),
    "line.sides-changed": Record(line.SidesChanged, **_values(optional(WHOLE))),
    "line.cycle-changed": Record(line.CycleChanged, **_values(optional(WHOLE))),
    "line.floor-changed": Record(line.FloorChanged, **_values(optional(WHOLE))),
    "task.added": Record(tasks.TaskAdded, task=TASK, index=WHOLE),
    "task.removed": Record(tasks.TaskRemoved, task=TASK, index=WHOLE),
    "task.renamed": Record(tasks.TaskRenamed, task=TEXT, **_values(TEXT)),
    "task.described": Record(tasks.TaskDescribed, task=TEXT, **_values(TEXT)),
    "task.time-changed": Record(tasks.TaskTimeChanged, task=TEXT, **_values(WHOLE)),
    "task.side-changed": Record(tasks.TaskSideChanged, task=TEXT, **_values(SIDE)),
    "task.part-changed": Record(tasks.PartChanged, task=TEXT, **_values(optional(PART))),
    "precedence.added": Record(tasks.PrecedenceAdded, before=TEXT, after=TEXT),
    "precedence.removed": Record(tasks.PrecedenceRemoved, before=TEXT, after=TEXT),
    "limit.changed": Record(constraints.LimitChanged, station=STATION, **_values(optional(WHOLE))),
    "lock.changed": Record(constraints.LockChanged, task=TEXT, **_values(optional(LOCK))),
    "group.added": Record(constraints.GroupAdded, group=IDS),
    "group.removed": Record(constraints.GroupRemoved, group=IDS),
    "fixture.changed": Record(
        constraints.FixtureChanged, location=STATION, **_values(optional(IDS))
    ),
    "apart.changed": Record(constraints.ApartChanged, group=IDS, **_values(optional(SCOPE))),
    "list.reordered": Record(plan.ListReordered, moved=IDS, **_values(IDS)),
    "plan.home-changed": Record(plan.HomeChanged, task=TEXT, **_values(optional(STATION))),
    "line.demand-changed": Record(line.DemandChanged, **_values(optional(WHOLE))),
    "line.available-changed": Record(line.AvailableChanged, **_values(optional(WHOLE))),
    "line.uptime-changed": Record(line.UptimeChanged, **_values(DECIMAL)),
    "line.peak-changed": Record(line.PeakChanged, **_values(DECIMAL)),
    "line.parallel-changed": Record(line.ParallelChanged, **_values(FLAG)),
    "line.manual-changed": Record(line.ManualChanged, **_values(FLAG)),
    "line.most-equipment-changed": Record(line.MostEquipmentChanged, **_values(optional(WHOLE))),
    "line.worker-worth-changed": Record(line.WorkerWorthChanged, **_values(optional(WHOLE))),
    "product.title-changed": Record(line.TitleChanged, **_values(TEXT)),
    "product.reasons-changed": Record(line.ReasonsChanged, **_values(FLAG)),
    "product.archived-changed": Record(line.ArchivedChanged, **_values(FLAG)),
    "station-name.changed": Record(line.StationNamed, place=STATION, **_values(optional(TEXT))),
    "fixture-name.changed": Record(line.FixtureNamed, place=STATION, **_values(optional(TEXT))),
    "model.changed": Record(models.ModelChanged, model=TEXT, **_values(optional(DECIMAL))),
    "task.model-time-changed": Record(
        models.ModelTimeChanged, task=TEXT, key=TEXT, **_values(optional(WHOLE))
    ),
    "task.rate-changed": Record(models.TaskRateChanged, task=TEXT, **_values(DECIMAL)),
    "task.spread-changed": Record(models.TaskSpreadChanged, task=TEXT, **_values(optional(WHOLE))),
    "task.needs-changed": Record(models.TaskNeedsChanged, task=TEXT, **_values(many(TEXT))),
    "task.value-changed": Record(models.TaskValueChanged, task=TEXT, **_values(named(DECIMAL))),
    "task.attribute-changed": Record(
        models.AttributeChanged, task=TEXT, key=TEXT, **_values(optional(TEXT_OR_DECIMAL))
    ),
    "cap.changed": Record(constraints.CapChanged, capped=TEXT, **_values(optional(DECIMAL))),
    "equipment.changed": Record(
        constraints.EquipmentChanged, need=TEXT, **_values(optional(EQUIPMENT))
    ),
}


def plain_event(event: Event) -> dict[str, Any]:
    return {"event": event.name, **EVENTS[event.name].write(event)}


def _read_event(content: dict[str, Any]) -> Any:
    name = content.pop("event")
    if name not in EVENTS:
        raise ValueError(f"the event {name!r}")
    return EVENTS[name].read(content)


EVENT_RUN = many(Codec(plain_event, _read_event))
KINDS = (
    "new import fork edit optimize merge restore revert undo redo version approval release".split()
)
EFFECT = Record(Effect, stations_before=WHOLE, stations_after=WHOLE, tasks_moved=WHOLE).as_array()
ORIGIN = Record(Origin, product=TEXT, revision=WHOLE, digest=TEXT).as_array()
ASSIGNMENT = Record(
    Assignment, task=TEXT, position=WHOLE, side=TEXT, start=WHOLE, finish=WHOLE
).as_array()
VERSION = Record(Version, name=TEXT, revision=WHOLE, assignments=many(ASSIGNMENT)).as_array()
APPROVAL = Record(
    Approval,
    version=TEXT,
    revision=WHOLE,
    digest=TEXT,
    meaning=TEXT,
    key=TEXT,
    accounts_revision=WHOLE,
    accounts_digest=TEXT,
    signature=TEXT,
).as_object()
RELEASE = Record(
    Release, version=TEXT, revision=WHOLE, start=MOMENT, approval=optional(WHOLE)
).as_object()
CHANGE = Record(
    Change,
    digest=TEXT,
    product=TEXT,
    revision=WHOLE,
    kind=choice(*KINDS),
    time=MOMENT,
    author=TEXT,
    summary=TEXT,
    effect=EFFECT,
    unit=UNIT,
    reason=optional(TEXT),
    events=EVENT_RUN,
    target=optional(WHOLE),
    origin=optional(ORIGIN),
    version=optional(VERSION),
    next_undo=WHOLE,
    next_redo=WHOLE,
    previous=TEXT,
    # `trailers.py` folds these two into the summary.
    files=later(many(Record(SourceFile, name=TEXT, sha256=TEXT).as_array())),
    reading=later(TEXT),
    workers=later(many(WHOLE)),
    authenticated=later(FLAG),
    approval=later(APPROVAL),
    release=later(RELEASE),
)
