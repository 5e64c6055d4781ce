"""How a table has changed since the last import, and whether its reading may have gone wrong."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Self, TypeAlias

from ...domain.hints import Message, Option, Remedy, Suggestion
from ...domain.model.product import Product
from ...domain.wording import listing, name_tasks
from .findings import quote
from .reading import ImportOptions, Reading, TableLayout
from .vocabulary import fold

Choices: TypeAlias = dict[str, Any]
"""Fields of `ImportOptions`, by name."""

ALL_ROWS = ":"
"""The range that is pinned where the user has vouched for rows that the reader doubted."""
_BY_PLACE = re.compile(r"(?:column|row) [A-Z0-9]+")
"""The label of a column that has no header of its own."""


class TableShape(NamedTuple):
    """What a table was like. Each field is as in `TableLayout`."""

    sheets: Sequence[str]
    sheet: str | None
    headers: Sequence[str]
    columns: Mapping[str, str]

    @classmethod
    def of(cls, layout: TableLayout) -> Self:
        return cls(layout.sheets, layout.sheet, layout.headers, layout.columns)

    def is_like(self, headers: Sequence[str]) -> bool:
        """Whether that may be an edition of this table, and is not another one altogether."""
        shared = set(map(fold, self.headers)) & set(map(fold, headers))
        return 2 * len(shared) >= min(len(self.headers), len(headers)) > 0

    def respelled(self, headers: Sequence[str]) -> Self:
        """With its headers as they are now written, where only case, accents or signs differ."""
        now = {fold(header): header for header in headers if header not in self.headers}
        names = {old: old if old in headers else now.get(fold(old), old) for old in self.headers}
        columns = {
            role: "+".join(map(names.__getitem__, parts_of(label, self.headers)))
            for role, label in self.columns.items()
        }
        return self._replace(headers=list(names.values()), columns=columns)

    def has_changed(self, layout: TableLayout) -> bool:
        return (tuple(self.sheets), tuple(self.headers)) != (layout.sheets, layout.headers)

    def as_choices(self) -> Choices:
        """Not roles of several columns: whether those are added or averaged is not recorded."""
        columns = {role: header for role, header in self.columns.items() if header in self.headers}
        return {"columns": columns} | ({"sheet": self.sheet} if self.sheet else {})


def parts_of(label: str, headers: Collection[str]) -> list[str]:
    """The headers in a choice such as `Work+Walk` or `mean(Lap 1:Lap 5)`. They may hold signs."""
    if label in headers:
        return [label]
    known = "|".join(map(re.escape, sorted(headers, key=len, reverse=True)))
    return re.findall(rf"(?<![^(+:*/])(?:{known})(?![^)+:*/])", label)


def warn_of_additions(before: TableShape, layout: TableLayout) -> Iterator[str]:
    columns = (f"column {quote(header)}" for header in _new_columns(before, layout))
    sheets = (f"sheet {quote(name)}" for name in _new_sheets(before, layout))
    if unused := [*columns, *sheets]:
        yield f"Warning: new since then, and not read as tasks: {listing(unused)}."


def doubts(
    before: TableShape,
    reading: Reading,
    remembered: Choices,
    recalled: Choices,
    options: ImportOptions,
) -> Iterator[str]:
    """Each is settled by the option that it names, since an option overrules the memory.

    `recalled` holds the choices that were repeated, and `remembered` also those that no longer fit.
    """
    layout = reading.layout
    assert layout
    if options.sheet is None:
        yield from _sheet_doubts(before, layout, "sheet" in recalled)
    for role in sorted({"id", "time", *remembered["columns"]} - options.columns.keys()):
        yield from _column_doubts(before, layout, role, role in recalled["columns"])
    yield from _factor_doubts(reading.notes, _new_columns(before, layout), options.columns)
    yield from _row_doubts(reading, recalled, options.stored)
    yield from _time_doubts(reading.product, recalled, options.stored)


def _sheet_doubts(before: TableShape, layout: TableLayout, is_recalled: bool) -> Iterator[str]:
    old, now = quote(before.sheet), quote(layout.sheet)
    ask = Message(" Choose with ", Option("sheet"), ".")
    if layout.sheet != before.sheet and layout.sheet in before.sheets:
        yield Message(f"The tasks were on sheet {old}, and not on {now}.", ask)
    elif is_recalled and (later := _editions(layout.sheet or "", _new_sheets(before, layout))):
        yield Message(f"Sheet {later} is new, and may take the place of {now}.", ask)


def _column_doubts(
    before: TableShape, layout: TableLayout, role: str, is_recalled: bool
) -> Iterator[str]:
    if role not in before.columns:
        return
    old = parts_of(before.columns[role], before.headers)
    now = parts_of(layout.columns[role], layout.headers) if role in layout.columns else []
    was = f"The {role} was read from {listing(map(quote, old))}"
    ask = Message(" Say which it is now, with ", Option("columns"), ".")
    if not is_recalled:
        if now and set(before.headers) - set(old) >= set(now):
            yield Message(f"{was}, and not from {listing(map(quote, now))}.", ask)
    elif any(map(_BY_PLACE.fullmatch, old)) and tuple(before.headers) != layout.headers:
        yield Message(f"{was}, which has no header, and the columns have changed.", ask)
    elif strays := [each for each in now if each not in before.headers]:
        yield Message(f"{was}, and {listing(map(quote, strays))} now stands among them.", ask)
    elif later := _editions(old[-1], _new_columns(before, layout)):
        yield Message(f"{was}, and {later} is new.", ask)


def _factor_doubts(
    notes: Sequence[str], new: Sequence[str], asked: Collection[str]
) -> Iterator[str]:
    """Once the time is chosen, the reader only warns of a column that may change it."""
    for hint in Message(*notes).parts:
        if isinstance(hint, Suggestion) and hint.remedy is Remedy.USE_COLUMNS:
            role, header = hint.subjects
            if header in new and "time" not in asked:
                yield Message(
                    f"{quote(header)} is new, and may be a {role}. Apply it with ",
                    hint,
                    ", or leave it out with ",
                    Remedy.OMIT_COLUMN(role),
                    ".",
                )


def _row_doubts(reading: Reading, recalled: Choices, stored: Product) -> Iterator[str]:
    """Neither a reworded row that was left out, nor a new total, may pass for a new task."""
    assert reading.layout
    pinned = reading.layout.pinned
    if not (added := [task for task in reading.product.order if task not in stored.tasks]):
        return
    ask = Message(" Say where the tasks are, with ", Option("rows"), ".")
    if gone := [label for label in recalled["skip_rows"] if label not in pinned.skip_rows]:
        was = f"{listing(map(quote, gone))} was left out, and cannot be found."
        yield Message(f"{was} It may be the new {name_tasks(added)}.", ask)
    elif recalled.get("rows") == pinned.rows == ALL_ROWS:
        was = "Rows that look like totals or scratch were said to be tasks."
        yield Message(f"{was} That may not hold for the new {name_tasks(added)}.", ask)


def _time_doubts(read: Product, recalled: Choices, stored: Product) -> Iterator[str]:
    """Nothing in a file shows that its unheaded columns were swapped, or its decimal mark."""
    option = Option("decimal") if "decimal" in recalled else Option("columns")
    if "decimal" in recalled or _BY_PLACE.search(recalled["columns"].get("time", "")):
        shared = read.tasks.keys() & stored.tasks.keys()
        pairs = [sorted((read.tasks[task].time, stored.tasks[task].time)) for task in shared]
        if 2 * sum(longer > 2 * shorter for shorter, longer in pairs) > len(pairs):
            yield Message(
                "Read as before, most times would be less than half or more than twice what they "
                "are. Say how to read them, with ",
                option,
                ".",
            )


def _new_columns(before: TableShape, layout: TableLayout) -> list[str]:
    used = {part for label in layout.columns.values() for part in parts_of(label, layout.headers)}
    return [header for header in layout.headers if header not in {*before.headers, *used}]


def _new_sheets(before: TableShape, layout: TableLayout) -> list[str]:
    return [name for name in layout.sheets if name not in (*before.sheets, layout.sheet)]


def _editions(name: str, others: Sequence[str]) -> str:
    """Those that differ from it only in their numbers, as `Week 13` does from `Week 12`."""
    stem = re.sub(r"[\d\W]", "", name)
    return listing(quote(other) for other in others if re.sub(r"[\d\W]", "", other) == stem)
