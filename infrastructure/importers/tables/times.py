"""The time column: its notation and its unit."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....domain.errors import RefusedError
from ....domain.hints import Message, Option
from ....domain.model.times import Unit
from ..findings import Findings, quote
from ..meanings import Scale, clock_form, header_unit, title_unit, unit_word
from ..numbers import Notation, Written
from ..reading import ImportOptions
from ..settings import asked_unit, decimal_mark, settle_unit
from ..sheets.cells import Row
from ..vocabulary import fold
from .roles import Roles
from .rows import ClassifiedRow
from .table import Column, Table
from .totals import check_totals

_TWO_FIGURES = re.compile(r"\d+:[\d.,]+")


class Times(NamedTuple):
    ticks: Mapping[int, int]
    """By row number. A row whose time is at fault has none."""
    unit: Unit | None
    stated: bool
    """Whether the file itself gives the unit."""


def read_times(
    table: Table,
    roles: Roles,
    rows: Sequence[ClassifiedRow],
    options: ImportOptions,
    findings: Findings,
) -> Times:
    column = roles["time"]
    tasks = [row for row, kind in rows if kind == "task"]
    cells = (row.cell(column.at) for row in tasks)
    notation = Notation.of(cells, decimal_mark(options), table.sheet.separator)
    written: dict[int, Written] = {}
    faults = len(findings.faults)
    for row in tasks:
        with findings.at(table.place(row, column)):
            time = _in_clock_form(notation.time(row.cell(column.at)), row, column)
            written[row.number] = _in_rows_unit(time, row, roles)

    own = [time.scale for time in written.values() if time.scale]
    bare = {number for number, time in written.items() if time.number and not time.scale}
    plain = [row for row in tasks if row.number in bare]
    headed = _header_scale(table, column)
    if own and not plain:
        finest = min(own, key=lambda scale: scale.ticks)
        scale = Scale.of(asked_unit(options) or (headed or finest).unit)
    else:
        scale = Scale.of(settle_unit(headed and headed.unit, options, findings))
        scale = headed or scale
    if own and plain and not (headed or options.unit):
        findings.fault(
            table.place(plain[0], column),
            f"{quote(plain[0].text(column.at))} has no unit, and other times have one. "
            "Give the unit of the plain numbers with ",
            Option("unit"),
            ".",
        )
    hours = _lacks_seconds(list(written.values())) and not _counts_hours(column)
    if hours and not options.unit:
        findings.fault(table.place(tasks[0], column), _hours_or_minutes(written))
    # Typing 1:30 into a spreadsheet stores an hour and a half.
    divisor = 60 if hours and scale.unit == "s" else 1

    ticks = {}
    for row in tasks:
        if row.number in written:
            with findings.at(table.place(row, column)):
                ticks[row.number] = written[row.number].ticks(scale) // divisor
    if len(findings.faults) == faults and divisor == 1:
        check_totals(table, column, rows, ticks, notation, scale, findings)
    findings.note(_unit_note(scale, headed, bool(own) and not plain, options))
    if notation.mark == ",":
        findings.note("A comma in a time is its decimal mark.")
    if divisor > 1 or any(_TWO_FIGURES.fullmatch(row.text(column.at)) for row in tasks):
        reading = "hours and minutes" if _counts_hours(column) else "minutes and seconds"
        findings.note(f"A time such as 1:30 is read as {reading}.")
    return Times(ticks, scale.unit, bool(headed or own))


def _counts_hours(column: Column) -> bool:
    return clock_form(column.title) == "h" or header_unit(column.title) == Scale.of("h")


def _in_clock_form(time: Written, row: Row, column: Column) -> Written:
    """What 1:30 and 1.30 are under a header such as `hh:mm` or `mm.ss`."""
    if not time.scale and clock_form(column.title):
        if time.number % 1:
            raise RefusedError(
                f"Under {column}, {row.text(column.at)} may be a decimal or a clock time. "
                "Write it as 1:30, or head the column with its unit."
            )
        return time
    if time.scale and _TWO_FIGURES.fullmatch(row.text(column.at)) and _counts_hours(column):
        return time._replace(number=time.number * 60)
    return time


def _in_rows_unit(time: Written, row: Row, roles: Roles) -> Written:
    if time.scale or "unit" not in roles or not (word := row.text(roles["unit"].at)):
        return time
    if not (scale := unit_word(word)):
        raise RefusedError(f"{quote(word)} is not a unit of time. Use s, min, h or TMU.")
    return time._replace(scale=scale)


def _header_scale(table: Table, column: Column) -> Scale | None:
    maximum = re.sub(r"\bmin\b", "max", fold(column.title))
    if any(
        other != column and fold(other.title) == maximum != fold(column.title)
        for other in table.columns
    ):
        return None
    titled = (title_unit(" ".join(filter(None, row.texts))) for row in table.above)
    return header_unit(column.title) or next(filter(None, titled), None)


def _lacks_seconds(times: Sequence[Written]) -> bool:
    nonzero = [time for time in times if time.number]
    return bool(nonzero) and all(time.has_hours and time.number % 60 == 0 for time in nonzero)


def _hours_or_minutes(written: Mapping[int, Written]) -> str:
    minutes = int(max(time.number for time in written.values())) // 60
    return Message(
        f"All clock times are whole minutes, as when a spreadsheet takes minutes:seconds for "
        f"hours:minutes. If {minutes // 60}:{minutes % 60:02} is {minutes} seconds, add ",
        Option("unit", "s"),
        f"; if it is {minutes} minutes, add ",
        Option("unit", "min"),
        ".",
    )


def _unit_note(scale: Scale, headed: Scale | None, in_cells: bool, options: ImportOptions) -> str:
    if in_cells:
        return f"Unit: each time carries its own; they are shown in {scale.unit}."
    if headed:
        shown = "" if headed.name == headed.unit else f"; times are shown in {headed.unit}"
        return f"Unit: {headed.name}, as the file says{shown}."
    if scale.unit:
        return f"Unit: {scale.unit}, {'as given' if options.unit else 'as in the product'}."
    return Message("Unit: none is stated. ", Option("unit"), " gives one.")
