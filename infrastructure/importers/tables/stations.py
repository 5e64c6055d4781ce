"""Reading a column of today's stations."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ....domain.errors import RefusedError
from ....domain.hints import Option
from ....domain.model.station import Station, parse_station
from ....domain.text import natural
from ....domain.wording import listing
from ..findings import Findings, quote
from ..meanings import is_none, side_word, without_unit
from ..sheets.cells import checked_label
from ..vocabulary import fold
from .precedences import TaskRows
from .table import Column, Table, heads_blocks
from .times import Times

_NUMBERED = re.compile(r"(\D*)(\d{1,9})(\D*)")


def read_stations(
    table: Table, column: Column, rows: TaskRows, findings: Findings
) -> dict[str, tuple[Station, str]]:
    """Each task's station, and its label."""
    labels = {}
    for task, row in rows:
        with findings.at(table.place(row, column)):
            labels[task] = checked_label(row.cell(column.at))
    if heads_blocks(list(labels.values())):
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
    return _labelled(_from_one(stations, findings), labels)


def stations_above(
    table: Table, columns: Sequence[Column], rows: TaskRows, times: Times, findings: Findings
) -> dict[str, tuple[Station, str]]:
    """Each task is at the station under which its time stands."""
    labels = {column.where: without_unit(column.own) for column in columns}
    spellings = _numbered(set(labels.values())) or _named(labels, findings)
    stations, own = {}, {}
    for task, row in rows:
        terms = times.terms.get(row.number, {})
        with findings.at(table.place(row)):
            if len(terms) > 1:
                raise RefusedError(
                    f"The row has times under {listing(terms)}, and a task has one station. "
                    "If it is no task, leave it out with ",
                    Option("skip_rows"),
                    ".",
                )
            for column in terms:
                own[task] = labels[column.where]
                stations[task] = parse_station(spellings[own[task]])
    return _labelled(_from_one(stations, findings), own)


def _labelled(
    stations: Mapping[str, Station], labels: Mapping[str, str]
) -> dict[str, tuple[Station, str]]:
    """`3`, `L-3` and `Station 3` only say the number, and are no names."""

    def name(label: str, position: int) -> str:
        words = [word for word in fold(label).split() if not side_word(word) and word != "station"]
        is_number = re.fullmatch(r"[\d.]+", label) or re.fullmatch(
            rf"[lr]?0*{position}[lr]?", "".join(words)
        )
        return "" if is_number else " ".join(label.split())

    names = {
        pair: name(*pair) for pair in {(labels[task], at.position) for task, at in stations.items()}
    }
    return {task: (at, names[labels[task], at.position]) for task, at in stations.items()}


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


def _from_one(stations: Mapping[str, Station], findings: Findings) -> dict[str, Station]:
    """Stations 10, 20 and 30 stand side by side: there are no empty positions before them."""
    numbers = sorted({station.position for station in stations.values()})
    if not numbers or numbers[0] < 10:
        return dict(stations)
    positions = {number: position for position, number in enumerate(numbers, 1)}
    _note_numbering(positions.items(), findings)
    return {task: at._replace(position=positions[at.position]) for task, at in stations.items()}


def _note_numbering(numbers: Iterable[tuple[object, object]], findings: Findings) -> None:
    if told := listing((f"{quote(label)} is {number}" for label, number in numbers), 30):
        findings.note(f"Stations are numbered along the line: {told}.")


def _named(labels: Mapping[str, str], findings: Findings) -> dict[str, str]:
    names = list(dict.fromkeys(label.casefold() for label in labels.values()))
    if all(len(name) == 1 or re.fullmatch(r"[\d.]+\w?|.* \w", name) for name in names):
        names.sort(key=natural)
    numbers = {name: str(number) for number, name in enumerate(names, 1)}
    spellings = {label: numbers[label.casefold()] for label in labels.values()}
    _note_numbering(spellings.items(), findings)
    return spellings
