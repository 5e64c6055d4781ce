"""Reading Linewright's JSON. docs/formats.md describes the format."""

import json
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar

from ...application.importing.line_builder import LineBuilder
from ...domain.constraints.base import Constraint, Term
from ...domain.constraints.registry import LISTED_TYPES, format_version
from ...domain.errors import RefusedError
from ...domain.hints import Remedy
from ...domain.model.fields import GIVEN, TASK_FIELDS, TaskField, parse_fields
from ...domain.model.product import Product
from ...domain.model.settings import SETTINGS
from ...domain.model.task import Part, Task, parse_quantity
from ...domain.model.times import Unit, parse_time, parse_unit
from ...domain.text import check_label, check_text
from ...domain.wording import listing, shorten
from .findings import Findings, Place, quote
from .limits import MAX_CELLS, check_precedence_count, check_task_count, too_large
from .numbers import whole_number
from .reading import ImportOptions, Reading
from .settings import check_version, settle_unit

FORMAT = "linewright"

Expected = TypeVar("Expected")

_KINDS: dict[type, str] = {str: "text in quotes", list: "a list", dict: "an object"}
_GIVEN_BY_TASKS = GIVEN | {"predecessors": "precedences"}
_GIVEN_BY_LINE = {"sides": "line sides", "plan": "stations"}
_VERSION_2_LINE_KEYS = *SETTINGS, "most_equipment", "station_names", "fixture_names"
_LINE_KEYS = " ".join(
    ["sides cycle floor", *(kind.attribute for kind in LISTED_TYPES), "plan", *_VERSION_2_LINE_KEYS]
)


class _Object:
    """A JSON object that has only known keys, so that a misspelt one is not lost in silence."""

    def __init__(self, value: object, required: str, optional: str = "") -> None:
        self.values: dict[str, Any] = _expect(value, dict, "This")
        known = dict.fromkeys(f"{required} {optional}".split())
        if unknown := [quote(key) for key in self.values if key not in known]:
            raise RefusedError(f"Unknown key {listing(unknown)}. The keys are {listing(known)}.")
        if missing := [repr(key) for key in required.split() if self.values.get(key) is None]:
            raise RefusedError(f"There is no value for {listing(missing)}.")

    @cached_property
    def given(self) -> set[str]:
        return {key for key, value in self.values.items() if value is not None}

    def has(self, key: str) -> bool:
        return self.values.get(key) is not None

    def text(self, key: str, default: str = "") -> str:
        return _text(self.values[key], key) if self.has(key) else default

    def whole(self, key: str, default: int = 0) -> int:
        return whole_number(str(self.values[key]), key) if self.has(key) else default

    def items(self, key: str) -> list[Any]:
        return _expect(self.values[key], list, repr(key)) if self.has(key) else []

    def ids(self, key: str) -> list[str]:
        return [_text(item, key) for item in self.items(key)]

    def time(self, key: str, unit: Unit | None) -> int:
        return parse_time(self.number(key), unit, key)

    def term(self, term: Term, unit: Unit | None) -> object:
        if term.holds == "time":
            return self.time(term.name, unit)
        if term.holds in ("amount", "count"):
            return self.number(term.name)
        return self.ids(term.name) if term.holds in ("tasks", "stations") else self.text(term.name)

    def number(self, key: str) -> str:
        value = self.values[key]
        if isinstance(value, list | dict):
            raise RefusedError(f"{key!r} must be a single value, not {_KINDS[type(value)]}.")
        return _brief(value)

    def field(self, field: TaskField) -> object:
        """As `TaskField.parse` takes it."""
        key = field.attribute
        if field.is_mapping or (field.holds == "value" and isinstance(self.values[key], dict)):
            entries = _expect(self.values[key], dict, repr(key)).items()
            if len({name.strip() for name, _ in entries}) < len(entries):
                raise RefusedError(f"Two keys of {key!r} differ only in their spaces.")
            tidy = _attribute if field.holds == "attributes" else _brief
            return {name: tidy(_scalar(each, name)) for name, each in entries if each is not None}
        if field.holds == "words":
            return self.ids(key)
        return self.number(key) if field.holds in ("time", "share") else self.text(key)


def is_json(text: str) -> bool:
    start = "".join(text[:200].split())
    return start.startswith(("{", "[{", "[]", "[[")) or f'{{"format":"{FORMAT}"' in start


def read_json(text: str, options: ImportOptions, findings: Findings) -> Reading:
    document = _document(text, findings.source)
    version = document.whole("format_version")
    findings.note(f"Read as Linewright's JSON, format version {version}.")
    stated = parse_unit(document.text("unit")) if document.has("unit") else None
    product = _product(document.items("tasks"), settle_unit(stated, options, findings), findings)
    builder, given = LineBuilder(product), {"ids", "times", *(["unit"] if stated else [])}
    for place, value in _numbered(document.items("models"), "models"):
        with findings.at(place):
            entry = _Object(value, "name demand")
            builder.add_model(entry.text("name"), entry.number("demand"))
    with findings.at(Place(within="line")):
        line = _Object(document.values.get("line", {}), "", _LINE_KEYS)
        given |= {_GIVEN_BY_LINE.get(key, key) for key in line.values}
        _read_line(line, version, builder, product.unit, findings)
    keys = {key for entry in document.items("tasks") if isinstance(entry, dict) for key in entry}
    given |= {word for key, word in _GIVEN_BY_TASKS.items() if key in keys}
    findings.refuse_faults()
    with findings.at(Place()):
        product = builder.product()
        if (needed := format_version(product)) > version:
            raise RefusedError(f"What it holds needs format_version {needed}.")
    given |= {"models", GIVEN["times"]} if document.has("models") else set()
    return Reading(product, frozenset(given))


def _document(text: str, name: str) -> _Object:
    check_task_count(text.count('"time"'))
    if text.count(",") + 2 * (text.count("{") + text.count("[")) > MAX_CELLS:
        raise too_large(f"{name} has too many values")
    try:
        value = json.loads(text, parse_float=Decimal, object_pairs_hook=_without_repeats)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise RefusedError(f"{name} is not valid JSON: {error}.") from None
    if not isinstance(value, dict) or value.get("format") != FORMAT:
        raise RefusedError(
            f'{name} is JSON, but it lacks "format": "{FORMAT}". Only ',
            Remedy.EXPORT_JSON(),
            " can be imported.",
        )
    # A later version may have keys that this one does not know.
    stamp = _Object({"format_version": value.get("format_version")}, "format_version")
    check_version(str(stamp.whole("format_version")), name)
    return _Object(value, "format format_version tasks", "source unit models line balance")


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(found := dict(pairs)) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the key {quote(repeated)} comes twice in one object")
    return found


def _expect(value: object, kind: type[Expected], what: str) -> Expected:
    if not isinstance(value, kind) or isinstance(value, bool):
        raise RefusedError(f"{what} must be {_KINDS[kind]}, not {quote(value)}.")
    return value


def _text(value: object, key: str) -> str:
    """An id or a station may be written as a whole number."""
    return str(value) if type(value) is int else check_text(_expect(value, str, repr(key)), key)


def _scalar(value: object, key: str) -> object:
    if type(value) not in (str, int, Decimal):
        raise RefusedError(f"{quote(key)} must be text or a number, not {quote(value)}.")
    return value


def _attribute(value: object) -> object:
    """A program's 0.30000000000000004 is a number, and is rounded as a float is."""
    is_noisy = (
        isinstance(value, Decimal) and value.adjusted() < 12 and len(str(value).lstrip("-")) > 15
    )
    return float(str(value)) if is_noisy else value


def _brief(value: object) -> str:
    return shorten(str(value).lower() if isinstance(value, bool) else str(value), 60)


def _numbered(entries: list[Any], within: str) -> Iterator[tuple[Place, Any]]:
    return ((Place(at, "", within, "entry"), entry) for at, entry in enumerate(entries, 1))


def _product(entries: list[Any], unit: Unit | None, findings: Findings) -> Product:
    check_task_count(len(entries))
    tasks: dict[str, Task] = {}
    arcs = {}
    # An entry with a fault still has an id, which others may name without being at fault.
    ids = {str(entry.get("id")).strip() for entry in entries if isinstance(entry, dict)}
    for place, value in _numbered(entries, "tasks"):
        with findings.at(place):
            entry = _Object(value, "id time", " ".join(_GIVEN_BY_TASKS))
            task = check_label(entry.text("id"), "task id")
            if task in tasks:
                raise RefusedError(f"The id {quote(task)} is used a second time.")
            tasks[task] = Task(task, 0)
            for before in entry.ids("predecessors"):
                if before in ids:
                    arcs[before, task] = place
                else:
                    findings.fault(place, f"There is no task {quote(before)}.")
            texts = {f.attribute: entry.field(f) for f in TASK_FIELDS if f.attribute in entry.given}
            parts = map(_part, entry.items("parts"))
            tasks[task] = Task(task, **parse_fields(texts, unit), parts=parts)
    check_precedence_count(len(arcs))
    findings.check_loops(arcs)
    return Product(unit, tasks, tuple(tasks), frozenset(arcs))


def _part(value: object) -> Part:
    entry = _Object(value, "", "name number quantity")
    part = Part(
        entry.text("name"), entry.text("number"), parse_quantity(entry.values.get("quantity", 1))
    )
    if not part.label.strip():
        raise RefusedError("A part needs a name or a stock number.")
    return part


def _read_line(
    line: _Object, version: int, into: LineBuilder, unit: Unit | None, findings: Findings
) -> None:
    here = Place(within="line")
    with findings.at(here):
        into.set_sides(line.whole("sides", 1))
    with findings.at(here):
        if line.has("cycle"):
            into.set_cycle(line.time("cycle", unit))
    with findings.at(here):
        if line.has("floor"):
            into.set_floor(line.whole("floor"))
    for key in (key for key in SETTINGS if line.has(key)):
        with findings.at(here):
            into.set(SETTINGS[key], line.number(key))
    with findings.at(here):
        if line.has("most_equipment"):
            into.set_most_equipment(line.whole("most_equipment"))
    for key, at, name in (
        ("station_names", "station", into.name_station),
        ("fixture_names", "location", into.name_fixture),
    ):
        for place, value in _numbered(line.items(key), key):
            with findings.at(place):
                entry = _Object(value, f"{at} name")
                name(entry.text(at), entry.text("name"))
    for kind in LISTED_TYPES:
        entries = line.items(kind.attribute)
        if entries and kind.format_version > version:
            findings.fault(here, f"{kind.attribute!r} needs format_version {kind.format_version}.")
        for place, value in _numbered(entries, kind.attribute):
            with findings.at(place):
                into.add(kind, _terms(kind, value, unit))
    for place, value in _numbered(line.items("plan"), "plan"):
        with findings.at(place):
            entry = _Object(value, "task station")
            into.home(entry.text("task"), entry.text("station"))


def _terms(kind: type[Constraint], value: object, unit: Unit | None) -> dict[str, object]:
    required = " ".join(term.name for term in kind.terms if term.required)
    entry = _Object(value, required, " ".join(t.name for t in kind.terms if not t.required))
    return {term.name: entry.term(term, unit) for term in kind.terms if entry.has(term.name)}
