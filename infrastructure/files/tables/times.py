"""The time column: its notation, its unit, and its totals."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....domain.errors import RefusedError
from ....domain.times import TICKS, Unit, spell_time
from ..findings import Findings, quote
from ..meanings import Scale, header_unit, unit_word
from ..numbers import Notation, Written
from ..reading import ImportOptions
from ..settings import asked_unit, decimal_mark, settle_unit
from ..sheets.cells import Row
from ..vocabulary import fold
from .roles import Roles
from .rows import Sorted
from .table import Column, Table


class Times(NamedTuple):
    ticks: Mapping[int, int]
    """By row number. A row whose time is at fault has none."""
    unit: Unit | None
    stated: bool
    """Whether the file itself gives the unit."""


def read_times(
    table: Table, roles: Roles, rows: Sequence[Sorted], options: ImportOptions, findings: Findings
) -> Times:
    column = roles["time"]
    tasks = [row for row, kind in rows if kind == "task"]
    cells = (row.cell(column.at) for row in tasks)
    notation = Notation.of(cells, decimal_mark(options), table.sheet.separator)
    written: dict[int, Written] = {}
    faults = len(findings.faults)
    for row in tasks:
        with findings.at(table.place(row, column)):
            written[row.number] = _in_rows_unit(notation.time(row.cell(column.at)), row, roles)

    own = [time.scale for time in written.values() if time.scale]
    plain = [
        row for row in tasks if (time := written.get(row.number)) and time.number and not time.scale
    ]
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
            "Give the unit of the plain numbers with --unit.",
        )
    hours = _lacks_seconds(list(written.values()))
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
        _check_totals(table, column, rows, ticks, notation, scale, findings)
    findings.note(_unit_note(scale, headed, bool(own) and not plain, options))
    if notation.mark == ",":
        findings.note("A comma in a time is its decimal mark.")
    if any(re.fullmatch(r"\d+:[\d.,]+", row.text(column.at)) for row in tasks) or divisor > 1:
        findings.note("A time such as 1:30 is read as minutes and seconds.")
    return Times(ticks, scale.unit, bool(headed or own))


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
    return header_unit(column.title)


def _lacks_seconds(times: Sequence[Written]) -> bool:
    nonzero = [time for time in times if time.number]
    return bool(nonzero) and all(time.has_hours and time.number % 60 == 0 for time in nonzero)


def _hours_or_minutes(written: Mapping[int, Written]) -> str:
    minutes = int(max(time.number for time in written.values())) // 60
    return (
        f"All clock times are whole minutes, as when a spreadsheet takes minutes:seconds for "
        f"hours:minutes. If {minutes // 60}:{minutes % 60:02} is {minutes} seconds, add --unit s; "
        f"if it is {minutes} minutes, add --unit min."
    )


def _unit_note(scale: Scale, headed: Scale | None, in_cells: bool, options: ImportOptions) -> str:
    if in_cells:
        return f"Unit: each time carries its own; they are shown in {scale.unit}."
    if headed:
        shown = "" if headed.name == headed.unit else f"; times are shown in {headed.unit}"
        return f"Unit: {headed.name}, from the header{shown}."
    if scale.unit:
        return f"Unit: {scale.unit}, {'as given' if options.unit else 'as in the product'}."
    return "Unit: none is stated. --unit gives one."


def _check_totals(
    table: Table,
    column: Column,
    rows: Sequence[Sorted],
    ticks: Mapping[int, int],
    notation: Notation,
    scale: Scale,
    findings: Findings,
) -> None:
    """A total that is not the sum of some run of rows means that rows are missing or misread."""
    sections: list[list[int]] = [[]]
    totals = []
    for row, kind in rows:
        if kind == "task":
            sections[-1].append(ticks[row.number])
        elif kind == "total":
            totals.append(row)
            sections.append([])
    sums = [sum(section) for section in sections]
    whole, so_far = sum(sums), 0
    # Each figure may be shown rounded, to the last place that any of them has.
    texts = (row.text(column.at) for row, kind in rows if kind == "task")
    places = max(
        (len(digits) for text in texts for digits in re.findall(r"[.,](\d+)", text)), default=0
    )
    slack = len(ticks) ** 0.5 * float(scale.ticks) / 2 / 10**places if 0 < places < 20 else 0
    for row, above, below in zip(totals, sums, sums[1:], strict=False):
        so_far += above
        try:
            total = notation.time(row.cell(column.at))
            stated = total.ticks(scale)
        except RefusedError:
            continue
        last_place = 10.0 ** min(int(total.number.as_tuple().exponent), 0)
        allowed = slack + last_place / 2 * float((total.scale or scale).ticks) + len(ticks)
        minutes = [whole / 60] if scale.ticks == TICKS["s"] else []
        if all(abs(stated - each) > allowed for each in (above, below, so_far, whole, *minutes)):
            findings.fault(
                table.place(row, column),
                f"This row looks like a total of {spell_time(stated, scale.unit)}, but the tasks "
                f"add up to {spell_time(above or whole, scale.unit)}. Look for missing rows, and "
                "correct or delete the total. If the row is a task, give it an id.",
            )
