"""Tasks that stand in several rows, as in a stopwatch log."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import median

from ....domain.hints import Option, Remedy
from ..findings import Findings, quote
from ..sheets.cells import Row
from .rows import Rows
from .table import LINKS, SAMPLE_ROWS


def gather_repeats(rows: Rows, asked: Mapping[str, str | None], findings: Findings) -> None:
    roles, timing = rows.roles, rows.timing
    is_log = "reading" in roles or (timing.how == "mean" and len(timing.columns) == 1)
    for role in ("id", "name") if asked.get("reading", "") is not None else ():
        groups = _grouped(rows, role, is_log) if role in roles else []
        repeated = [group for group in groups if len(group) > 1]
        if not repeated or sum(map(len, repeated)) < (0.5 if is_log else 0.75) * len(rows.tasks):
            continue
        counters = (
            [rows.text(row, "reading") or row.number for row in group] for group in repeated
        )
        if is_log and all(len({*each}) == len(each) for each in counters):
            if role == "name" and "id" not in asked and roles.keys().isdisjoint(LINKS):
                # It only numbers the log's rows.
                roles.pop("id", None)
            rows.repeats = {group[0].number: group for group in repeated}
            rows.mark({row.number for group in repeated for row in group[1:]}, "repeat")
            return
        _ask(rows, role, repeated, findings)
        break
    if "reading" not in asked:
        roles.pop("reading", None)


def _grouped(rows: Rows, role: str, is_log: bool) -> list[list[Row]]:
    groups, label = defaultdict(list), ""
    for row in rows.tasks:
        # A log may name an element only beside its first reading.
        label = rows.text(row, role) or (label if is_log else f"row {row.number}")
        # The same work on the other side, or at another station, is another task.
        place = (rows.text(row, "side"), rows.text(row, "station")) if role == "name" else ()
        groups[label.casefold(), place].append(row)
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
        if max(ratios) == 1 or (has_ids and median(ratios) > 1.5):
            findings.note(f"Warning: the {told}. Each row is read as a task.")
            return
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
