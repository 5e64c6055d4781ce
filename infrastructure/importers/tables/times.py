"""Working out the times: their notation, their unit and their factors."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ....domain.errors import RefusedError
from ....domain.hints import Message, Option
from ..findings import Findings, quote
from ..meanings import Scale, clock_form, header_unit, is_none, title_unit, unit_word
from ..numbers import Notation, WrittenTime
from ..reading import ImportOptions
from ..settings import asked_unit, decimal_mark, settle_unit
from ..sheets.cells import Row
from ..vocabulary import fold
from .factors import multipliers
from .rows import Rows
from .table import Column, Roles, Table
from .timing import Timing
from .totals import check_totals

_TWO_FIGURES = re.compile(r"\d+:[\d.,]+")


class Times(NamedTuple):
    terms: Mapping[int, Mapping[Column, int]]
    """By row number, the ticks in each filled column, with the factors applied."""
    scale: Scale
    stated: bool
    """Whether the file itself gives the unit."""
    factors: Mapping[int, Fraction]


def read_times(rows: Rows, options: ImportOptions, findings: Findings) -> Times:
    table, roles, timing = rows.table, rows.roles, rows.timing
    tasks = rows.of_kind("task", "repeat")
    cells = [(row, column) for row in tasks for column in _filled(row, timing)]
    notation = Notation.of(
        (row.cell(c.at) for row, c in cells), decimal_mark(options), table.sheet.separator
    )
    written: list[tuple[Row, Column, WrittenTime]] = []
    faults = len(findings.faults)
    for row, column in cells:
        try:
            time = _in_clock_form(notation.time(row.cell(column.at)), row, column)
            written.append((row, column, _in_rows_unit(time, row, roles)))
        except RefusedError as error:
            skip = Message(" If it is no task, leave it out with ", Option("skip_rows"), ".")
            findings.fault(
                table.place(row, column), error.message, "" if row.text(column.at) else skip
            )

    own = [time.scale for _, _, time in written if time.scale]
    plain = [(row, column) for row, column, time in written if time.number and not time.scale]
    scales = {column: _header_scale(table, column) for column in timing.columns}
    headed = next(filter(None, scales.values()), None)
    if own and not plain:
        finest = min(own, key=lambda scale: scale.ticks)
        scale = Scale.of(asked_unit(options) or (headed or finest).unit)
    else:
        scale = Scale.of(settle_unit(headed and headed.unit, options, findings))
        scale = headed or scale
    if own and plain and not (headed or options.unit):
        row, column = plain[0]
        findings.fault(
            table.place(row, column),
            f"{quote(row.text(column.at))} has no unit, and other times have one. "
            "Give the unit of the plain numbers with ",
            Option("unit"),
            ".",
        )
    first, times = timing.columns[0], [time for _, _, time in written]
    hours = _lacks_seconds(times) and not _counts_hours(first)
    if hours and not options.unit:
        findings.fault(table.place(tasks[0], first), _hours_or_minutes(times))
    # Typing 1:30 into a spreadsheet stores an hour and a half.
    divisor = 60 if hours and scale.unit == "s" else 1

    factors = multipliers(table, timing.factors, tasks, decimal_mark(options), findings)
    terms: dict[int, dict[Column, int]] = defaultdict(dict)
    for row, column, time in written:
        try:
            ticks = time.ticks(scales[column] or scale, factors.get(row.number, 1)) // divisor
            terms[row.number][column] = ticks
        except RefusedError as error:
            findings.fault(table.place(row, column), error.message)
    if len(findings.faults) == faults and divisor == 1:
        check_totals(
            rows, {n: sum(each.values()) for n, each in terms.items()}, notation, scale, findings
        )
    findings.note(_unit_note(scale, headed, bool(own) and not plain, options))
    if notation.mark == ",":
        findings.note("A comma in a time is its decimal mark.")
    if divisor > 1 or (own and any(_TWO_FIGURES.fullmatch(row.text(c.at)) for row, c in cells)):
        reading = "hours and minutes" if _counts_hours(first) else "minutes and seconds"
        findings.note(f"A time such as 1:30 is read as {reading}.")
    return Times(terms, scale, bool(headed or own), factors)


def _filled(row: Row, timing: Timing) -> Sequence[Column]:
    """Of several columns some may be empty, but not all. A reading of 0 is one that was missed."""
    if len(timing.columns) == 1 and timing.how != "models":
        return timing.columns
    filled = [column for column in timing.columns if not is_none(row.text(column.at))]
    if timing.how == "models" and (
        len(timing.columns) == 1 or any(row.text(c.at) for c in timing.columns)
    ):
        return filled
    return filled or [c for c in timing.columns if row.text(c.at)][:1] or timing.columns[:1]


def _counts_hours(column: Column) -> bool:
    return clock_form(column.title) == "h" or header_unit(column.title) == Scale.of("h")


def _in_clock_form(time: WrittenTime, row: Row, column: Column) -> WrittenTime:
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


def _in_rows_unit(time: WrittenTime, row: Row, roles: Roles) -> WrittenTime:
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
    titled = (
        title_unit(" ".join(filter(None, row.texts)))
        for row in (*table.sheet.grid.titles, *table.above)
    )
    return header_unit(column.title) or next(filter(None, titled), None)


def _lacks_seconds(times: Sequence[WrittenTime]) -> bool:
    nonzero = [time for time in times if time.number]
    return bool(nonzero) and all(time.has_hours and time.number % 60 == 0 for time in nonzero)


def _hours_or_minutes(times: Sequence[WrittenTime]) -> str:
    minutes = int(max(time.number for time in times)) // 60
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
