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


def page_of(key: str, item: type[Schema], **more: object) -> type[Schema]:
    return shape(f"{item.__name__}Page", **{key: [item], "next": str | None} | more)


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


PROBLEM = shape(
    "Problem", type=str, title=str, status=int, code=str, detail=str, conflicts=Sometimes([str])
)
STATE = shape("State", product=str, revision=int, digest=str)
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
