"""Today's stations: what the file calls them, and where on the line that is."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ....domain.hints import Option
from ....domain.model.station import Station, parse_station
from ....domain.text import natural
from ....domain.wording import listing
from ..findings import Findings, Place, quote
from ..meanings import is_given, side_word, without_unit
from ..sheets.cells import checked_label
from ..vocabulary import fold
from .table import Column, Table, TaskRows, labels_blocks_once
from .times import Times

_NUMBERED = re.compile(r"(\D*)(\d{1,9})(\D*)")


class StationLabels(NamedTuple):
    by_task: Mapping[str, tuple[str, Place]] = {}
    in_order: Sequence[str] = ()
    """Each label once, as they come in the file."""


def labels_in(table: Table, column: Column, rows: TaskRows, findings: Findings) -> StationLabels:
    labels, places = {}, {task: table.place(row, column) for task, row in rows}
    for task, row in rows:
        with findings.at(places[task]):
            labels[task] = checked_label(row.cell(column.at))
    if labels_blocks_once(list(labels.values())):
        findings.note("A task with no station is at the station above it.")
        above = ""
        labels = {task: (above := label or above) for task, label in labels.items()}
    # Station 0 is a fault, not a way to write none.
    labels = {task: label for task, label in labels.items() if is_given(label)}
    by_task = {task: (label, places[task]) for task, label in labels.items()}
    return StationLabels(by_task, [*dict.fromkeys(labels.values())])


def labels_above(
    table: Table, columns: Sequence[Column], rows: TaskRows, times: Times, findings: Findings
) -> StationLabels:
    """Each task is at the station under which its time stands."""
    labels = {column: without_unit(column.own) for column in columns}
    by_task: dict[str, tuple[str, Place]] = {}
    for task, row in rows:
        if len(terms := times.terms.get(row.number, {})) > 1:
            findings.fault(
                table.place(row),
                f"The row has times under {listing(terms)}, and a task has one station. "
                "If it is no task, leave it out with ",
                Option("skip_rows"),
                ".",
            )
        for column in terms:
            by_task[task] = labels[column], table.place(row)
    return StationLabels(by_task, [*dict.fromkeys(labels.values())])


def place_stations(
    labels: StationLabels, findings: Findings
) -> tuple[dict[str, Station], dict[str, str]]:
    """By task, its station, and that station's name or nothing."""
    numbered = _numbered(labels.in_order)
    spellings, stations = numbered or _named(labels.in_order), dict[str, Station]()
    for label, place in labels.by_task.values():
        with findings.at(place):
            stations[label] = stations.get(label) or parse_station(spellings[label])
    # Stations 10, 20 and 30 stand side by side: there are no empty positions before them.
    numbers = sorted({station.position for station in stations.values()})
    if closes_up := bool(numbers) and numbers[0] >= 10:
        positions = {number: position for position, number in enumerate(numbers, 1)}
        stations = {k: at._replace(position=positions[at.position]) for k, at in stations.items()}
    if stations and (closes_up or not numbered):
        told = (f"{quote(k)} is {stations[k]}" for k in sorted(stations, key=stations.__getitem__))
        findings.note(f"Stations are numbered along the line: {listing(told, 30)}.")
    names = {label: _name(label, station) for label, station in stations.items()}
    placed = {task: label for task, (label, _) in labels.by_task.items() if label in stations}
    return {t: stations[k] for t, k in placed.items()}, {t: names[k] for t, k in placed.items()}


def _name(label: str, station: Station) -> str:
    """`3`, `L-3` and `Station 3` only say the number, and are no names."""
    rest = "".join(w for w in fold(label).split() if not side_word(w) and w != "station")
    if re.fullmatch(r"[\d.]+", label) or re.fullmatch(rf"[lr]?0*{station.position}[lr]?", rest):
        return ""
    return " ".join(label.split())


def _numbered(labels: Collection[str]) -> dict[str, str] | None:
    """`Station 3`, `WS03`, `3L` or `L-3`, provided that only the number and side vary."""
    spellings, prefixes, suffixes = {}, set(), set()
    for label in labels:
        if not (match := _NUMBERED.fullmatch(re.sub(r"\.0+$", "", label))):
            return None
        before, after = fold(match[1]).split(), fold(match[3]).split()
        sides = {word: side for word in before + after if (side := side_word(word)) in ("L", "R")}
        prefixes.add(" ".join(word for word in before if word not in sides))
        suffixes.add(" ".join(word for word in after if word not in sides))
        sign = "-" if match[1] == "-" else ""
        spellings[label] = f"{sign}{match[2]}{''.join(sides.values()) if len(sides) == 1 else ''}"
    # `Station 1` is the same as `1`, but `10A` is not `10`.
    return spellings if len(prefixes - {""}) <= 1 and len(suffixes) <= 1 else None


def _named(labels: Sequence[str]) -> dict[str, str]:
    """Codes are put in their order, and other names stay in the file's."""
    names = list(dict.fromkeys(label.casefold() for label in labels))
    codes = [re.fullmatch(r"(\D*)[\d.]+\w?", name) for name in names]
    are_codes = all(codes) and len({code[1] for code in codes if code}) == 1
    if are_codes or all(len(n) == 1 or re.fullmatch(r"[\d.]+\w?|.* \w", n) for n in names):
        names.sort(key=natural)
    numbers = {name: str(number) for number, name in enumerate(names, 1)}
    return {label: numbers[label.casefold()] for label in labels}
