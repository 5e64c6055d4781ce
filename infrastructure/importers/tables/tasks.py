"""From the rows of the task table to tasks."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from ....domain.errors import RefusedError
from ....domain.hints import Remedy
from ....domain.model.fields import TEXT_FIELDS
from ....domain.model.task import Part, Side, Task
from ....domain.text import check_label, check_text
from ..findings import Findings, quote
from ..meanings import is_none, side_word
from ..sheets.cells import Row, Verbatim, checked_label, checked_text
from ..vocabulary import fold
from .parts import PartColumns
from .rows import Rows
from .table import Roles, Table, TaskRows

_MONTH = "(jan|feb|mar|mrz|mär|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez)"
_DATE = re.compile(rf"\d\d?[-.] ?{_MONTH}|{_MONTH}[- ]\d\d", re.IGNORECASE)


def read_ids(
    table: Table, roles: Roles, rows: Sequence[Row], findings: Findings
) -> list[tuple[str, Row]]:
    """Each row with its id. An id that is at fault is replaced, so that reading can go on."""
    if "id" not in roles:
        findings.note("There is no id column, so the tasks are numbered from 1 in row order.")
        return [(str(number), row) for number, row in enumerate(rows, 1)]
    column = roles["id"]
    texts = [row.text(column.at) for row in rows]
    # Data frames write whole numbers so.
    pointed = all(
        re.fullmatch(r"\d+\.0", text) and not isinstance(text, Verbatim) for text in texts
    )
    numbers = sum(text[:1].isdigit() and not _DATE.fullmatch(text) for text in texts)
    numbered = 2 * numbers > len(texts)
    first_rows: dict[str, Row] = {}
    for row in rows:
        try:
            task = check_label(checked_label(row.cell(column.at)), "task id")
            task = task.removesuffix(".0") if pointed else task
            if task in first_rows:
                first = table.name_rows([first_rows[task]])
                raise RefusedError(f"The id {quote(task)} is repeated: {first} has it too.")
            if numbered and _DATE.fullmatch(task) and not isinstance(row.cell(column.at), Verbatim):
                raise RefusedError(
                    f"A spreadsheet has made the date {task} of this id. Type it again."
                )
        except RefusedError as error:
            findings.fault(table.place(row, column), error.message)
            task = f"(row {row.number})"
        first_rows[task] = row
    return list(first_rows.items())


def read_tasks(
    table: Table,
    roles: Roles,
    rows: TaskRows,
    fields: Mapping[int, Mapping[str, Any]],
    findings: Findings,
) -> dict[str, Task]:
    """`fields` holds, by row number, the time and whatever else has been read."""
    _check_initials(table, roles, rows, findings)
    filled = [role for role in (*(f.attribute for f in TEXT_FIELDS), "side") if role in roles]
    tasks = {}
    for task, row in rows:
        values: dict[str, Any] = {}
        for role in filled:
            try:
                text = str(check_text(checked_text(row.cell(roles[role].at)), role))
                values[role] = _side(text.strip()) if role == "side" else text
            except RefusedError as error:
                findings.fault(table.place(row, roles[role]), error.message)
        tasks[task] = Task(task, **fields[row.number], **values)
    return tasks


def _check_initials(table: Table, roles: Roles, rows: TaskRows, findings: Findings) -> None:
    """In Portuguese, D is right and E is left."""
    if "side" not in roles:
        return
    written = {row.text(roles["side"].at).upper(): row for _, row in reversed(rows)}
    if written.keys() >= {"D", "E"} and "L" not in map(side_word, written):
        findings.fault(
            table.place(written["E"], roles["side"]),
            "Beside D, E may mean left (esquerdo) or either. Write L for left and R for right.",
        )


def _side(text: str) -> Side:
    if side := side_word(text):
        return side
    if is_none(text):
        return "E"
    if {side_word(word) for word in fold(text).split()} >= {"L", "R"} or fold(text) in ("lr", "rl"):
        raise RefusedError(f"{quote(text)} may mean either side, or both at once. Write E or B.")
    raise RefusedError(
        f"{quote(text)} is not a side. Use L, R, E (either) or B (both at once), "
        "or leave the column out with ",
        Remedy.OMIT_COLUMN("side"),
        ".",
    )


def parts_in_rows(columns: PartColumns, rows: Rows, task_rows: TaskRows) -> dict[str, list[Part]]:
    """A row with nothing but a part belongs to the task above it."""
    ids = {row.number: task for task, row in task_rows}
    parts: dict[str, list[Part]] = defaultdict(list)
    task = None
    for row in rows.of_kind("task", "more parts"):
        task = ids.get(row.number, task)
        if task:
            parts[task] += columns.listed(row)
    # The rows of other models may list the same parts again, or others.
    for number, (_, *others) in rows.repeats.items():
        for part in (part for row in others for part in columns.listed(row)):
            if number in ids and part.label not in (each.label for each in parts[ids[number]]):
                parts[ids[number]].append(part)
    return parts
