"""Reading next week's file as this week's was read.

An import stores what the user said about its table, and what the table was like. An update repeats
the choices that still fit, and `drift.py` stops it if they may no longer mean what they did.
"""

import json
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.hints import Option, joined
from ...domain.history.change import Change
from ...domain.wording import listing
from . import read_product
from .drift import ALL_ROWS, Choices, TableShape, doubts, parts_of, warn_of_additions
from .export_format import is_export_header
from .findings import quote
from .reading import ImportOptions, LayoutError, Reading, Source, TableLayout
from .sources import load, rereadable

# Not the cycle time or the sides, which are the line's and may have been edited since.
_REMEMBERED = ("sheet", "transpose", "rows", "skip_rows", "columns", "unit", "decimal", "encoding")


class _Attempt(NamedTuple):
    choices: Choices
    """Those from memory that it was made with."""
    result: Reading | RefusedError

    @property
    def layout(self) -> TableLayout | None:
        return self.result.layout if isinstance(self.result, Reading | LayoutError) else None


def memory_of(layout: TableLayout | None) -> str:
    """What `read_again` needs, as one line of JSON. It is stored, so keys may only be added."""
    if layout is None:
        return ""
    values = {name: getattr(layout.pinned, name) for name in _REMEMBERED}
    chosen = {name: value for name, value in values.items() if value or value is False}
    content = {"chosen": chosen, **TableShape.of(layout)._asdict()}
    return json.dumps(content, ensure_ascii=False, separators=(",", ":"), default=dict)


def has_choices(options: ImportOptions) -> bool:
    return any(getattr(options, name) for name in _REMEMBERED)


def read_again(
    source: Source, options: ImportOptions, product: str, imports: Iterable[Change]
) -> Reading:
    """As in the newest of `imports` whose table was like this one. `options` overrule it."""
    file = rereadable(source)
    arcs = rereadable(options.precedences) if options.precedences else None
    options = evolve(options, precedences=arcs)
    tried: list[TableShape] = []
    for change in (each for each in imports if each.reading):
        content = json.loads(change.reading)
        before = TableShape(*(content[name] for name in TableShape._fields))
        # An older reading of a table was replaced by the newer one, even where that does not fit.
        if any(newer.is_like(before.headers) for newer in tried):
            continue
        tried.append(before)
        remembered = _not_overruled(content["chosen"], options, file)
        if attempt := _recall(file, options, remembered, before):
            whose = "" if change.product == product else f" of {change.product}"
            origin = f"revision {change.revision}{whose}"
            reading = _checked(attempt, remembered, before, options, origin)
            return evolve(reading, notes=(*_second_file(change, reading, options), *reading.notes))
    reading = read_product(file, options)
    if tried and reading.layout and not is_export_header(reading.layout.headers):
        note = "This table is not like any that was imported before, so it is read afresh."
        return evolve(reading, notes=(note, *reading.notes))
    return reading


def _not_overruled(chosen: Choices, options: ImportOptions, file: Source) -> Choices:
    """Rows that are left out now are added to those left out before, unless a range is given."""
    choices = {
        name: value
        for name, value in chosen.items()
        if name in _REMEMBERED and getattr(options, name) is None
    }
    # Nearly any bytes are some text in a code page, so the wrong one would not fail.
    if "encoding" in choices and _is_utf8(load(file).data):
        del choices["encoding"]
    taken = {part for label in options.columns.values() for part in (label, *label.split("+"))}
    choices["columns"] = {
        role: header
        for role, header in chosen.get("columns", {}).items()
        if role not in options.columns and header not in taken - {"none"}
    }
    choices["skip_rows"] = () if options.rows else chosen.get("skip_rows", ())
    return choices


def _is_utf8(data: bytes) -> bool:
    return b"\0" not in data and data.decode(errors="ignore").encode() == data


def _recall(
    file: Source, options: ImportOptions, remembered: Choices, before: TableShape
) -> _Attempt | None:
    """None if the file holds no such table."""
    first = _attempt(file, options, remembered, before)
    if first and isinstance(first.result, LayoutError) and before.has_changed(first.result.layout):
        # What needed no choice last time may have become a question, which last time answers.
        found = _not_overruled(before.as_choices(), options, file)
        choices = found | first.choices | {"columns": found["columns"] | first.choices["columns"]}
        second = _attempt(file, options, choices, before)
        if second and isinstance(second.result, Reading):
            return second
    return first


def _attempt(
    file: Source, options: ImportOptions, choices: Choices, before: TableShape
) -> _Attempt | None:
    """Only reading the file shows which choices do not fit it, so it may be read again."""
    together: Choices = {
        "columns": {**choices["columns"], **options.columns},
        "skip_rows": (*choices["skip_rows"], *options.skip_rows),
    }
    try:
        attempt = _Attempt(choices, read_product(file, evolve(options, **choices | together)))
    except RefusedError as error:
        # The frames that it came through would keep the file's cells in memory.
        error.__context__ = None
        attempt = _Attempt(choices, error.with_traceback(None))
    layout = attempt.layout
    if layout is None or (layout.headers and not before.is_like(layout.headers)):
        rest = {name: value for name, value in choices.items() if name != "encoding"}
        return None if rest == choices else _attempt(file, options, rest, before)
    fitting = _fitting(attempt, layout, before)
    return attempt if fitting == choices else _attempt(file, options, fitting, before)


def _fitting(attempt: _Attempt, layout: TableLayout, before: TableShape) -> Choices:
    choices = dict(attempt.choices)
    if choices.get("sheet") not in layout.sheets:
        choices.pop("sheet", None)
    if layout.headers:
        # A header that is gone must not be passed on: `T` or `2` would be taken for a place.
        spellings = zip(before.headers, before.respelled(layout.headers).headers, strict=True)
        gone = {old for old, now in spellings if now not in layout.headers}
        choices["columns"] = {
            role: label
            for role, label in choices["columns"].items()
            if gone.isdisjoint(parts_of(label, before.headers))
        }
    if isinstance(attempt.result, RefusedError):
        # The refusal names these where the file now says otherwise itself.
        for option in {Option("unit"), Option("decimal")} & set(attempt.result.message.parts):
            choices.pop(option.name, None)
    return choices


def _checked(
    attempt: _Attempt, remembered: Choices, before: TableShape, options: ImportOptions, origin: str
) -> Reading:
    (choices, result), layout = attempt, attempt.layout
    assert layout
    before, used = before.respelled(layout.headers), list(_spell(choices))
    notes = [f"Used the reading remembered from {origin}: {', '.join(used)}."] if used else []
    if lost := [words for words in _spell(remembered) if words not in used]:
        notes.append(f"Remembered from {origin}, but no longer fits: {', '.join(lost)}.")
    if isinstance(result, RefusedError):
        raise LayoutError(joined("\n", [result.message, *notes]), layout)
    if causes := list(doubts(before, result, remembered, choices, options)):
        opening = f"The file has changed shape since {origin}, and may be misread."
        raise LayoutError(joined("\n  ", [opening, *causes]), layout)
    if not notes and before.columns == layout.columns:
        notes.append(f"The columns are those of the reading remembered from {origin}.")
    # A unit that is only remembered is checked against the stored times, like one that is assumed.
    given = result.given - {"unit"} if "unit" in choices else result.given
    return evolve(
        result, given=given, notes=(*notes, *warn_of_additions(before, layout), *result.notes)
    )


def _second_file(change: Change, reading: Reading, options: ImportOptions) -> Iterator[str]:
    if change.files[1:] and not options.precedences:
        fate = "This file's replace them" if "precedences" in reading.given else "They are kept"
        yield f"Last time, precedences came from {change.files[1].name}. {fate}."


def _spell(choices: Choices) -> Iterator[str]:
    for name, value in choices.items():
        if name == "columns":
            yield from (f"{role} = {quote(header)}" for role, header in value.items())
        elif name == "skip_rows":
            yield from [f"without {listing(map(quote, value))}"] if value else ()
        elif (name, value) == ("rows", ALL_ROWS):
            yield "every other row a task"
        elif name == "transpose":
            yield "transposed" if value else "not transposed"
        else:
            yield f"{name} {quote(value) if name == 'sheet' else value}"
