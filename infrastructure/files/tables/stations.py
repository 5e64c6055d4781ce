"""Reading a column of today's stations."""

import re
from collections.abc import Mapping
from itertools import groupby

from ....domain.line import Station, parse_station
from ....domain.text import natural
from ....domain.wording import listing
from ..findings import Findings, quote
from ..meanings import is_none, side_word
from ..sheets.cells import checked_label
from ..vocabulary import fold
from .precedences import TaskRows
from .table import Column, Table

_NUMBERED = re.compile(r"(\D*)(\d{1,9})(\D*)")


def read_stations(
    table: Table, column: Column, rows: TaskRows, findings: Findings
) -> dict[str, Station]:
    labels = {}
    for task, row in rows:
        with findings.at(table.place(row, column)):
            labels[task] = checked_label(row.cell(column.at))
    if _heads_blocks(list(labels.values())):
        findings.note("A task with no station is at the station above it.")
        above = ""
        labels = {task: (above := label or above) for task, label in labels.items()}
    # Station 0 is a fault, not a way to write none.
    labels = {task: label for task, label in labels.items() if "0" in label or not is_none(label)}
    spellings = _numbered(set(labels.values())) or _named(labels, findings)
    stations = {}
    for task, row in rows:
        if task in labels:
            with findings.at(table.place(row, column)):
                stations[task] = parse_station(spellings[labels[task]])
    return stations


def _heads_blocks(labels: list[str]) -> bool:
    """Whether each station is written once, in the first of its rows, as merged cells are saved."""
    written = [label for label in labels if label]
    if "" not in labels or not labels[0] or any(map(is_none, written)):
        return False
    runs = [len(list(run)) for label, run in groupby(labels) if not label]
    return len(set(written)) == len(written) and 2 * len(runs) >= len(written) > 1


def _numbered(labels: set[str]) -> dict[str, str] | None:
    """`Station 3`, `WS03`, `3L` or `L-3`, provided that only the number and side vary."""
    spellings, others = {}, set()
    for label in labels:
        if not (match := _NUMBERED.fullmatch(re.sub(r"\.0+$", "", label))):
            return None
        words = fold(f"{match[1]} {match[3]}").split()
        sides = [side for word in words if (side := side_word(word)) in ("L", "R")]
        others.add(" ".join(word for word in words if side_word(word) not in ("L", "R")))
        sign = "-" if match[1] == "-" else ""
        spellings[label] = f"{sign}{match[2]}{sides[0] if len(sides) == 1 else ''}"
    return spellings if len(others - {""}) <= 1 else None


def _named(labels: Mapping[str, str], findings: Findings) -> dict[str, str]:
    names = list(dict.fromkeys(label.casefold() for label in labels.values()))
    if all(len(name) == 1 or re.fullmatch(r"[\d.]+\w?|.* \w", name) for name in names):
        names.sort(key=natural)
    numbers = {name: str(number) for number, name in enumerate(names, 1)}
    spellings = {label: numbers[label.casefold()] for label in labels.values()}
    if spellings:
        told = (f"{quote(label)} is {number}" for label, number in spellings.items())
        findings.note(f"Stations are numbered along the line: {listing(told, 30)}.")
    return spellings
