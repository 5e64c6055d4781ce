"""Checking a table's own totals against the times that were read."""

import re
from collections.abc import Mapping, Sequence

from ....domain.errors import RefusedError
from ....domain.model.times import TICKS, spell_time
from ..findings import Findings
from ..meanings import Scale, is_total
from ..numbers import Notation
from .rows import ClassifiedRow
from .table import Column, Table


def check_totals(
    table: Table,
    column: Column,
    rows: Sequence[ClassifiedRow],
    ticks: Mapping[int, int],
    notation: Notation,
    scale: Scale,
    findings: Findings,
) -> None:
    """A total that is not the sum of some run of rows is stale, or else rows are missing."""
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
        if any(abs(stated - each) <= allowed for each in (above, below, so_far, whole, *minutes)):
            continue
        mismatch = (
            f"a total of {spell_time(stated, scale.unit)}, but the tasks add up to "
            f"{spell_time(above or whole, scale.unit)}"
        )
        if is_total(next(filter(None, row.texts))):
            findings.note(f"Warning: row {row.number} gives {mismatch}. Look for missing rows.")
        else:
            findings.fault(
                table.place(row, column),
                f"This row looks like {mismatch}. "
                "If it is a task, give it an id and a name of its own; if not, delete it.",
            )
