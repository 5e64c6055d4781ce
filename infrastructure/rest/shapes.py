"""The keys and types of the JSON documents, for the OpenAPI document. A test keeps them true."""

from types import NoneType, UnionType
from typing import Any, NamedTuple, get_args

from marshmallow import INCLUDE, Schema, fields

_PLAIN: dict[object, Any] = {
    str: fields.String,
    int: fields.Integer,
    float: fields.Float,
    bool: fields.Boolean,
    dict: fields.Dict,
    object: fields.Raw,
}


class Sometimes(NamedTuple):
    """Marks a key that may be absent."""

    kind: object


class OrNull(NamedTuple):
    kind: object


def shape(name: str, /, *bases: type[Schema], **keys: object) -> type[Schema]:
    """A key's kind is a type, `TYPE | None`, a shape, `[KIND]` or `{str: KIND}`.

    A key that is a word of Python's is written with `_` after it.
    """
    members = {key: _field(kind, data_key=key.rstrip("_")) for key, kind in keys.items()}
    # Later releases add keys.
    meta = type("Meta", (), {"unknown": INCLUDE, "register": False})
    return type(name, bases or (Schema,), members | {"Meta": meta})


def page_of(key: str, item: type[Schema], *bases: type[Schema]) -> type[Schema]:
    return shape(f"{item.__name__}Page", *bases, **{key: [item], "next": str | None})


def _field(kind: Any, **options: Any) -> Any:
    options.setdefault("required", True)
    if isinstance(kind, Sometimes):
        return _field(kind.kind, **options | {"required": False})
    if isinstance(kind, OrNull):
        return _field(kind.kind, **options, allow_none=True)
    if isinstance(kind, UnionType):
        (plain,) = set(get_args(kind)) - {NoneType}
        return _field(plain, **options, allow_none=True)
    if isinstance(kind, list):
        return fields.List(_field(kind[0]), **options)
    if isinstance(kind, dict):
        return fields.Dict(fields.String(), _field(kind[str]), **options)
    return _PLAIN[kind](**options) if kind in _PLAIN else fields.Nested(kind, **options)


_READ_AT = shape("ReadAt", product=str, revision=int)
STATE = shape("State", _READ_AT, digest=str)
FIGURES = shape(
    "Figures",
    cycle=float | None,
    unit=str | None,
    sides=int,
    stations=int,
    positions=int,
    workers=int,
    lower_bound=float,
    optimal=bool,
    work=float,
    heaviest_load=float,
    efficiency=float | None,
    idle=float | None,
    overrun=float | None,
    smoothness=float | None,
    problems=[str],
)
_ASSIGNMENT = shape(
    "Assignment", task=str, position=int, side=str | None, start=float, finish=float
)
_PLACING = shape("Placing", loads={str: float}, assignments=[_ASSIGNMENT])
_MODEL = shape("Model", name=str, demand=float)
_WHOLE_LINE = shape(
    "WholeLine",
    FIGURES,
    _PLACING,
    copies=Sometimes({str: int}),
    models=Sometimes([shape("ModelBalance", _MODEL, _PLACING, share=float)]),
)
BALANCE = shape("Balance", STATE, _WHOLE_LINE)
CHANGE = shape(
    "Change",
    revision=int,
    time=str,
    author=str,
    authenticated=bool,
    reason=str | None,
    summary=str,
    digest=str,
    kind=str,
    stations_before=int,
    stations_after=int,
    tasks_moved=int,
    workers_before=int,
    workers_after=int,
    files=[shape("SourceFile", name=str, sha256=str)],
)
_MOVE = shape("Move", task=str, from_=str, to=str)
OUTCOME = shape(
    "Outcome",
    product=str,
    revision=int,
    changes=[CHANGE],
    stations_before=int,
    stations_after=int,
    workers_before=int,
    workers_after=int,
    moves=[_MOVE],
    problems=[str],
    notices=[str],
    dry_run=bool,
)
PRODUCTS = page_of(
    "products",
    shape(
        "Product",
        STATE,
        FIGURES,
        name=str,
        tasks=int,
        title=str,
        archived=bool,
        forked_from=str | None,
    ),
)

_PART = shape("Part", name=str, number=str | None, quantity=float)
_LOCK = shape("Lock", station=str, start=float | None)
_TASK = shape(
    "Task",
    id=str,
    name=str,
    time=float,
    side=str | None,
    predecessors=[str],
    successors=[str],
    description=str,
    times={str: float},
    rate=float,
    spread=float | None,
    needs=[str],
    value=OrNull(object),
    attributes=dict,
    parts=[_PART],
    lock=OrNull(_LOCK),
)
TASKS = page_of("tasks", _TASK, _READ_AT)
LINE = shape(
    "Line",
    STATE,
    cycle=float | None,
    unit=str | None,
    sides=int,
    floor=int | None,
    planned=bool,
    peak=float,
    parallel=bool,
    demand=int | None,
    available=float | None,
    uptime=float,
    worker_worth=int | None,
    manual=bool,
    most_equipment=int | None,
    models=[_MODEL],
    station_names=[shape("StationName", station=str, name=str)],
    fixture_names=[shape("FixtureName", location=str, name=str)],
    limits={str: float},
    locks={str: _LOCK},
    groups=[[str]],
    fixtures={str: [str]},
    apart=[dict],
    caps=[dict],
    equipment=[dict],
)
IMPORT = shape(
    "Import",
    OUTCOME,
    notes=[str],
    summary=Sometimes(str),
    details=Sometimes([str]),
    tasks=Sometimes([_TASK]),
)

_ENTRY = shape(
    "LogEntry",
    CHANGE,
    undone_by=int | None,
    reverted_by=int | None,
    passed_over_by=int | None,
    restored_by=int | None,
    details=[str],
)
LOG = page_of("changes", _ENTRY, _READ_AT)
_PRODUCT_CHANGE = shape("ProductChange", CHANGE, product=str)
_SIDE = shape("ConflictSide", name=str, values=[str], changes=[_PRODUCT_CHANGE])
_CONFLICT = shape("Conflict", key=str, subject=str, ours=_SIDE, theirs=_SIDE)
PROBLEM = shape(
    "Problem",
    type=str,
    title=str,
    status=int,
    code=str,
    detail=str,
    conflicts=Sometimes([str]),
    details=Sometimes([_CONFLICT]),
)
FEED = shape("Feed", changes=[_PRODUCT_CHANGE], next=str)
_FACT = shape("Fact", CHANGE, field=str, what=str, original=OrNull(_PRODUCT_CHANGE))
BLAME = page_of("facts", _FACT, _READ_AT)
DIFF = shape(
    "Diff",
    differences=[shape("Difference", event=str, tasks=[str], summary=str)],
    rearranged=bool,
    arrangement=[str],
    from_=FIGURES,
    to=FIGURES,
    loads=[shape("LoadChange", station=str, from_=float | None, to=float | None)],
    moves=[_MOVE],
    reordered=[str],
    part_moves=[shape("PartMove", _PART, from_=str, to=str)],
    equipment_moves=[shape("EquipmentMove", name=str, number=int, from_=str | None, to=str | None)],
)

_STAMP = shape("Stamp", time=str, author=str, authenticated=bool, reason=str | None)
_APPROVAL = shape(
    "Approval",
    version=str,
    revision=int,
    digest=str,
    approver=str,
    time=str,
    meaning=str,
    fingerprint=str,
    signature=str,
)
_RELEASE = shape("Release", _STAMP, version=str, revision=int, from_=str, approved=bool)
_VERSION = shape(
    "Version",
    _STAMP,
    STATE,
    FIGURES,
    name=str,
    standing=str | None,
    approvals=[_APPROVAL],
    releases=[_RELEASE],
)
VERSIONS = page_of("versions", _VERSION, _READ_AT)
APPROVALS = page_of("approvals", _APPROVAL, _READ_AT)
RELEASES = page_of("releases", _RELEASE, _READ_AT)
_PRODUCT_AUDIT = shape(
    "ProductAudit",
    product=str,
    revisions=int,
    snapshots=int,
    versions=int,
    matched=int | None,
    digest=str,
    faults=[shape("Fault", revision=int, message=str)],
    approvals=[_APPROVAL],
)
_KEY = shape(
    "Key",
    revision=int,
    time=str,
    author=str,
    authenticated=bool,
    action=str,
    user=str,
    role=str | None,
    fingerprint=str,
    summary=str,
    digest=str,
)
AUDIT = shape("Audit", ok=bool, faults=[str], products=[_PRODUCT_AUDIT], keys=[_KEY])

OPTIMUM = shape("Optimum", OUTCOME, _WHOLE_LINE, objective=Sometimes(str), gap=Sometimes(float))
BAND = shape(
    "Band", cycle=float, workers=int, stations=int, positions=int, optimal=bool, until=float | None
)
ALTERNATIVE = shape(
    "Alternative",
    workers=int,
    tasks_moved=int,
    optimal=bool,
    lower_bound=int,
    cycle=float,
    sides=int,
    stations=int,
    positions=int,
    assignments=[_ASSIGNMENT],
)
_SUGGESTION = shape(
    "Suggestion",
    key=str,
    kind=str,
    summary=str,
    edits=[dict],
    workers=int,
    assignments=[_ASSIGNMENT],
)
ADVICE = shape(
    "Advice", revision=int, workers=int, optimal=bool, suggestions=[_SUGGESTION], notices=[str]
)
JOB = shape(
    "Job",
    id=str,
    search=str,
    product=str,
    author=str,
    status=str,
    stopped=bool,
    time_limit=float,
    elapsed=float,
    progress=OrNull(shape("Progress", best=float | None, lower_bound=float)),
    result=Sometimes(object),
    error=Sometimes(PROBLEM),
)
JOBS = page_of("jobs", JOB)
