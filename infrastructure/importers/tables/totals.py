"""Checking a table's own totals against the times that were read."""

import re
from collections.abc import Mapping, Sequence

from ....domain.errors import RefusedError
from ....domain.hints import Option
from ....domain.model.times import TICKS, spell_time
from ..findings import Findings
from ..meanings import Scale, is_total
from ..numbers import Notation
from .rows import Rows


def rounding(texts: Sequence[str]) -> float:
    """Each figure may be shown rounded, to the last place that any of them has."""
    places = max((len(d) for text in texts for d in re.findall(r"[.,](\d+)", text)), default=0)
    return 0.5 / 10.0**places if 0 < places < 20 else 0


def check_totals(
    rows: Rows,
    ticks: Mapping[int, int],
    notation: Notation,
    scale: Scale,
    findings: Findings,
) -> None:
    """A total that is not the sum of some run of rows is stale, or else rows are missing."""
    if not (totals := rows.of_kind("total")):
        return
    table, timing = rows.table, rows.timing
    if timing.how in ("mean", "models") or timing.factors or rows.repeats:
        # These can be totalled in many ways, but a total is not just as long as a task.
        least = min(filter(None, map(timing.figure, rows.tasks)), default=0)
        most = max(map(timing.figure, rows.tasks), default=0)
        totals = [
            r
            for r in totals
            if least <= timing.figure(r) <= most and not any(map(is_total, r.texts))
        ]
        for row in totals:
            findings.fault(
                table.place(row),
                "This row has a time, but no id or name. Give it one, or leave it out with ",
                Option("skip_rows"),
                ".",
            )
        return
    sections: list[list[int]] = [[]]
    for number, kind in rows.kinds.items():
        if number in ticks:
            sections[-1].append(ticks[number])
        elif kind == "total":
            sections.append([])
    sums = [sum(section) for section in sections]
    whole, so_far = sum(sums), 0
    step = rounding([timing.text(row) for row in rows.tasks])
    slack = len(ticks) ** 0.5 * float(scale.ticks) * step
    for row, above, below in zip(totals, sums, sums[1:], strict=False):
        so_far += above
        try:
            terms = [notation.time(row.cell(c.at)) for c in timing.columns if row.text(c.at)]
            stated = sum(term.ticks(scale) for term in terms)
        except RefusedError:
            continue
        if not terms:
            continue
        last_place = 10.0 ** min(int(terms[0].number.as_tuple().exponent), 0)
        allowed = slack + last_place / 2 * float((terms[0].scale or scale).ticks) + len(ticks)
        minutes = [whole / 60] if scale.ticks == TICKS["s"] else []
        if any(abs(stated - each) <= allowed for each in (above, below, so_far, whole, *minutes)):
            continue
        mismatch = (
            f"a total of {spell_time(stated, scale.unit)}, but the tasks add up to "
            f"{spell_time(above or whole, scale.unit)}"
        )
        if is_total(next(filter(None, row.texts))):
            findings.note(
                f"Warning: {table.name_rows([row])} gives {mismatch}. Look for missing rows."
            )
        else:
            findings.fault(
                table.place(row, timing.columns[0]),
                f"This row looks like {mismatch}. "
                "If it is a task, give it an id and a name of its own; "
                "if not, leave it out with ",
                Option("skip_rows"),
                ".",
            )
