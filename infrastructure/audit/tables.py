"""The audit tables and their columns. docs/history.md describes them."""

from collections.abc import Mapping
from typing import NamedTuple

from ...domain.model.fields import TEXT_FIELDS


class _Schema(NamedTuple):
    columns: Mapping[str, type]
    key: str | tuple[str, ...] | None
    references: Mapping[str, str]
    searchable: tuple[str, ...] = ()


def _typed(names: str) -> dict[str, type]:
    """A column holds text, unless its name ends in `:int` or `:float`."""
    types = {"": str, "int": int, "float": float}
    return {name: types[kind] for name, _, kind in (each.partition(":") for each in names.split())}


_TEXTS = [field.attribute for field in TEXT_FIELDS]
# Datasette follows only single-column foreign keys, so what is referred to has one `key`. A
# change's is its REF, `PRODUCT@REVISION`; a task's is that, a slash, and its id. So is
# a model's or a station's.
TABLES = {
    "changes": _Schema(
        _typed(
            "key product revision:int time author kind summary reason stations_before:int "
            "stations_after:int tasks_moved:int target:int undone_by:int reverted_by:int digest "
            "previous passed_over_by:int restored_by:int workers_before:int workers_after:int "
            "authenticated:int"
        ),
        "key",
        {},
        ("summary", "reason", "author"),
    ),
    "events": _Schema(
        _typed("change product revision:int sequence:int name task other_task summary data"),
        ("change", "sequence"),
        {"change": "changes"},
        ("summary",),
    ),
    "files": _Schema(
        _typed("change product revision:int sequence:int name sha256"),
        ("change", "sequence"),
        {"change": "changes"},
    ),
    "versions": _Schema(
        _typed(
            "key product name revision:int cycle:float stations:int positions:int change saved_by "
            "workers:int"
        ),
        "key",
        {"change": "changes", "saved_by": "changes"},
    ),
    "approvals": _Schema(
        _typed("change product version revision:int digest approver time meaning fingerprint"),
        "change",
        {"change": "changes"},
    ),
    "releases": _Schema(
        _typed("change product version revision:int start approved:int author time"),
        "change",
        {"change": "changes"},
    ),
    "accounts": _Schema(
        _typed(
            "revision:int time author authenticated:int action user role fingerprint summary digest"
        ),
        "revision",
        {},
    ),
    "tasks": _Schema(
        _typed(
            f"key product id {' '.join(_TEXTS)} time:float unit side list_index:int as_of "
            "rate:float spread:float mean_time:float value value_adding:float necessary:float "
            "waste:float"
        ),
        "key",
        {"as_of": "changes"},
        ("id", *_TEXTS),
    ),
    "precedences": _Schema(
        _typed("product predecessor successor predecessor_key successor_key"),
        ("predecessor_key", "successor_key"),
        {"predecessor_key": "tasks", "successor_key": "tasks"},
    ),
    "parts": _Schema(
        _typed("product task name number quantity:float task_key"),
        ("task_key", "name", "number"),
        {"task_key": "tasks"},
        ("name", "number"),
    ),
    "assignments": _Schema(
        _typed(
            "product version task station position:int side start:float finish:float task_key "
            "version_key"
        ),
        None,
        {"task_key": "tasks", "version_key": "versions"},
    ),
    "lines": _Schema(
        _typed(
            "product unit cycle:float sides:int floor:int peak:float parallel:int manual:int "
            "demand:int available:float uptime:float most_equipment:int worker_worth:int "
            "stations:int workers:int as_of"
        ),
        "product",
        {"as_of": "changes"},
    ),
    "models": _Schema(_typed("key product name demand:float share:float"), "key", {}),
    "model_times": _Schema(
        _typed(
            "product task model time:float is_own:int start:float finish:float task_key model_key"
        ),
        ("task_key", "model_key"),
        {"task_key": "tasks", "model_key": "models"},
    ),
    "needs": _Schema(
        _typed("product task equipment task_key"), ("task_key", "equipment"), {"task_key": "tasks"}
    ),
    "attributes": _Schema(
        _typed("product task name value number:float task_key"),
        ("task_key", "name"),
        {"task_key": "tasks"},
        ("name", "value"),
    ),
    "caps": _Schema(_typed("product attribute most:float"), ("product", "attribute"), {}),
    "equipment": _Schema(_typed("product name station most:int"), None, {}),
    "fixtures": _Schema(_typed("product location name task task_key"), None, {"task_key": "tasks"}),
    "stations": _Schema(
        _typed("key product station name position:int side workers:int load:float"), "key", {}
    ),
    "model_loads": _Schema(
        _typed("product station model load:float finish:float station_key model_key"),
        ("station_key", "model_key"),
        {"station_key": "stations", "model_key": "models"},
    ),
}
