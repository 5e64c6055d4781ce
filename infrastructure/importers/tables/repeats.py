"""Tasks that stand in several rows: one for each reading of a stopwatch, or for each model."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import median

from ....domain.hints import Option, Remedy
from ....domain.wording import listing
from ..findings import Findings, quote
from ..sheets.cells import Row
from .rows import Rows
from .table import LINKS, SAMPLE_ROWS, Column


def gather_repeats(rows: Rows, asked: Mapping[str, str | None]) -> None:
    """Where a column, or the user, says why the tasks repeat."""
    roles, timing = rows.roles, rows.timing
    is_log = "reading" in roles or (timing.how == "mean" and len(timing.columns) == 1)
    # With links, rows that have ids of their own are tasks of their own.
    keeps_ids = "id" in asked or not roles.keys().isdisjoint(LINKS)
    keys: list[str] = [
        role for role in ("id", "name") if role in roles and (is_log or "model" in roles)
    ]
    for role in keys[:1] if keeps_ids else keys:
        repeated = [group for group in _grouped(rows, role, is_log) if len(group) > 1]
        share = sum(map(len, repeated)) / len(rows.tasks)
        is_enough = (share >= 0.6 and (is_log or len(repeated) > 1)) or (
            share and "model" in roles and (role == "id" or "model" in asked)
        )
        if is_enough and all(_are_of_one_task(rows, group, is_log) for group in repeated):
            if role == "name":
                # It only numbers the log's rows.
                roles.pop("id", None)
            rows.repeats = {group[0].number: group for group in repeated}
            rows.mark({row.number for group in repeated for row in group[1:]}, "repeat")
            break
    for role in {"reading", "model"} - asked.keys():
        groups = rows.repeats.values()
        if not any(len({rows.text(row, role) for row in group}) > 1 for group in groups):
            roles.pop(role, None)


def _are_of_one_task(rows: Rows, group: Sequence[Row], is_log: bool) -> bool:
    text = rows.text
    keys = {
        (text(row, "model"), (text(row, "reading") or row.number) if is_log else "")
        for row in group
    }
    return (
        len(keys) == len(group) and len({text(row, "name").casefold() for row in group} - {""}) < 2
    )


def warn_of_differences(
    rows: Rows, spans: Mapping[str, Sequence[Column]], findings: Findings
) -> None:
    """Of these roles a task has one value, which is its first row's."""
    for role in "side", "station", "fixture", "rate", "needs", "value":
        for column in spans.get(role, ()):
            odd = [
                row
                for first, *others in rows.repeats.values()
                for row in others
                if row.text(column.at).casefold() not in ("", first.text(column.at).casefold())
            ]
            if odd:
                findings.note(
                    f"Warning: a task's first row gives its {role}. {column} says otherwise in "
                    f"{rows.table.name_rows(sorted(odd))}, which is not read."
                )


def check_repeats(rows: Rows, asked: Mapping[str, str | None], findings: Findings) -> None:
    """Where nothing says why."""
    tasks = rows.tasks
    for role in ("id", "name") if asked.get("reading", "") is not None else ():
        if role in rows.roles and len({rows.text(row, role) for row in tasks}) < 0.7 * len(tasks):
            repeated = [group for group in _grouped(rows, role, False) if len(group) > 1]
            if sum(map(len, repeated)) >= 0.75 * len(tasks):
                _ask(rows, role, repeated, findings)
                return


def _grouped(rows: Rows, role: str, is_log: bool) -> list[list[Row]]:
    groups, label = defaultdict(list), ""
    for row in rows.tasks:
        # A log may name an element only beside its first reading.
        label = rows.text(row, role) or (label if is_log else f"row {row.number}")
        # The same work on the other side, or at another station, is another task.
        place = [rows.text(row, "side"), "" if "model" in rows.roles else rows.text(row, "station")]
        groups[label.casefold(), *(place if role == "name" else ())].append(row)
    return list(groups.values())


def _ask(rows: Rows, role: str, repeated: Sequence[Sequence[Row]], findings: Findings) -> None:
    table, first, has_ids = rows.table, repeated[0], "id" in rows.roles
    told = f"{role}s repeat: {quote(rows.text(first[0], role))} stands in {table.name_rows(first)}"
    if role == "name":
        # Tasks with ids and links of their own may well share a few names, or all one.
        if len(repeated) < 2 + has_ids or (has_ids and not rows.roles.keys().isdisjoint(LINKS)):
            return
        times = ([*map(rows.timing.figure, group)] for group in repeated[:SAMPLE_ROWS])
        ratios = [max(each) / (min(each) or 1e-9) for each in times]
        # Readings differ, but not by much.
        if max(ratios) == 1 or median(ratios) > (1.5 if has_ids else 2):
            findings.note(f"Warning: the {told}. Each row is read as a task.")
            return
    names = ({rows.text(row, "name") for row in group} - {""} for group in repeated)
    if role == "id" and len(odd := [each for each in names if len(each) > 1]) == 1:
        told += f". One id has the names {listing(map(quote, sorted(odd[0])))}, and a task has one"
    mean = Remedy.USE_COLUMNS("time", f"mean({table.labels()[rows.timing.columns[0]]})")
    findings.ask(
        f"The {told}. If these are readings of one task, take their mean with ",
        mean,
        "; if they are the lists of several products, choose one with ",
        Option("rows"),
        "; if each row is a task, say so with ",
        Remedy.OMIT_COLUMN("reading" if role == "name" else "id"),
        ".",
    )
