"""The sheets and headers of Linewright's own tables, for their writers and their readers."""

import re
from collections.abc import Iterable

from ...domain.constraints.base import Constraint, Term
from ...domain.constraints.registry import LISTED_TYPES
from ...domain.model.fields import TaskField
from ...domain.model.times import Unit

FORMAT_LABEL = "Linewright format"
CONTINUED = "(continued)"
"""Heads a column that holds the rest of a text too long for the cell on its left."""
LINE_HEADERS = ("Setting", "Value")
CONSTRAINT_SHEETS = {kind.plural.capitalize(): kind for kind in LISTED_TYPES}
MODELS, STATION_NAMES, FIXTURE_NAMES = "Models", "Station names", "Fixture names"
PAIR_HEADERS = {
    MODELS: ("Model", "Demand"),
    STATION_NAMES: ("Station", "Name"),
    FIXTURE_NAMES: ("Location", "Name"),
}
"""The sheets of version 2 that hold no constraint."""
TASK_HEADERS = r"Id,Name,Time(?: \(\w+\))?,(?:Side,)?Predecessors,"
"""A pattern for the first headers of an exported task table, with commas between them."""
STATION_NAME = "Station name"
COLUMN_PREFIXES = {"times": "Time: ", "attributes": "Attribute: "}
LIST_TITLES = {"tasks": "Task", "stations": "Station"}


def is_export_header(headers: Iterable[str]) -> bool:
    """Whether a task table opens with the columns of an export, as CSV or as a workbook."""
    return bool(re.match(TASK_HEADERS, ",".join(headers)))


def sheet_columns(kind: type[Constraint]) -> dict[str, Term | None]:
    """Title → the term that the column holds.

    A constraint on several tasks or stations has a row for each. The first column says which rows
    belong together: by their location or name, or else by a number, which is no term.
    """
    columns = {LIST_TITLES.get(term.holds, term.name.capitalize()): term for term in kind.terms}
    is_numbered = kind.terms[0].holds in LIST_TITLES
    return {kind.title: None, **columns} if is_numbered else {**columns}


def with_unit(title: str, unit: Unit | None) -> str:
    return f"{title} ({unit})" if unit else title


def column_title(field: TaskField, unit: Unit | None, key: str = "") -> str:
    """`key` is the model or the attribute, for a field that has a column for each."""
    title = COLUMN_PREFIXES[field.attribute] + key if field.is_mapping else field.title
    return with_unit(title, unit) if field.holds in ("time", "times") else title


def write_words(words: Iterable[str]) -> str:
    quoted = ('"{}"'.format(w.replace('"', '""')) if re.search('[,"]', w) else w for w in words)
    return ", ".join(quoted)
