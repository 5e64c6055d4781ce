"""Rows that pass for tasks but sum up others: totals, and the phases of an outline."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from ....domain.hints import Option
from ..findings import Findings
from ..meanings import is_none, mentions, mentions_total
from ..numbers import figure
from ..sheets.cells import Row, Verbatim, text_of
from ..vocabulary import NO, YES, fold
from .rows import Rows, id_pattern
from .table import LINKS, SAMPLE_ROWS
from .totals import rounding

# Beyond these it is no outline, and they bound the work on a long list.
_DEEPEST, _LONGEST_RUN = 9, 200


class SumFinder:
    def __init__(self, rows: Rows, findings: Findings) -> None:
        self._rows, self._findings = rows, findings
        self._tasks = rows.tasks
        self._times = {row.number: rows.timing.figure(row) for row in self._tasks}
        self._step = rounding([rows.timing.text(row) for row in self._tasks[:SAMPLE_ROWS]])

    def set_aside(self) -> None:
        rows = self._rows
        is_export = any(isinstance(rows.text(row, "id"), Verbatim) for row in self._tasks)
        if is_export or len(self._tasks) < 3:
            return
        rows.phases = next(filter(None, (self._outline(*each) for each in self._levels())), {})
        rows.mark(rows.phases, "phase")
        if len(rest := rows.tasks) > 2 and not self._findings.faults:
            rows.mark({row.number for row in self._totals(rest)}, "total")

    def _time(self, *rows: Row) -> float:
        return sum(self._times[row.number] for row in rows)

    def _is_sum(self, row: Row, rows: Sequence[Row], share: float = 1e-9) -> bool:
        slack = self._step * len(rows) ** 0.5 + share * self._time(row)
        return self._time(row) > 0 and abs(self._time(row) - self._time(*rows)) <= slack

    def _levels(self) -> Iterator[tuple[list[float], bool]]:
        """Each row's depth by one sign of an outline, and whether that sign is a sure one."""
        table, roles = self._rows.table, self._rows.roles
        for column in table.columns:
            cells = (row.cell(column.at) for row in self._tasks)
            says_outline = mentions(column.title, "outline")
            says_level = says_outline or mentions(column.title, "level")
            says_summary = mentions(column.title, "summary")
            if says_level and table.mostly(column, str.isdigit, 0.9):
                levels = [figure(cell) or 0 for cell in cells]
                # A skill has a level too, but an outline begins at its top and goes down by ones.
                steps = (below - level for level, below in pairwise(levels))
                if says_outline or (levels[0] == min(levels) and max(steps) <= 1):
                    yield levels, says_outline
            elif says_summary and table.mostly(column, lambda text: fold(text) in YES | NO, 0.9):
                yield [fold(text_of(cell)) not in YES for cell in cells], True
            elif says_outline or column.kind in ("id", "number") or column == roles.get("id"):
                codes = [row.text(column.at).removesuffix(".0").rstrip(".") for row in self._tasks]
                known = set(codes)
                depths = (each.count(".") * (each.rpartition(".")[0] in known) for each in codes)
                yield [*depths], False
            elif column == roles.get("name"):
                yield [len(name) - len(name.lstrip()) for name in map(str, cells)], False

    def _outline(self, levels: Sequence[float], is_sure: bool) -> dict[int, list[Row]]:
        """By the number of each row that heads others, the tasks under it."""
        if min(levels) == max(levels):
            return {}
        children, leaves = defaultdict[int, list[Row]](list), defaultdict[int, list[Row]](list)
        path: list[tuple[float, int]] = []
        for level, row, below in zip(levels, self._tasks, [*levels[1:], 0], strict=True):
            if len(path := [step for step in path if step[0] < level]) > _DEEPEST:
                return {}
            for _, parent in path[-1:]:
                children[parent].append(row)
            for _, ancestor in path if below <= level else ():
                leaves[ancestor].append(row)
            path.append((level, row.number))
        heads = [row for row in self._tasks if row.number in children]
        # In a list where only some rows look so, 2.1 is a task that was added after task 2.
        several = [row for row in heads if len(children[row.number]) > 1]
        exact = [
            row
            for row in heads
            if not self._rows.timing.text(row) or self._is_sum(row, children[row.number])
        ]
        if is_sure or (several and exact == heads):
            return dict(leaves)
        # A planner gives a phase the span of its tasks, some of which run side by side.
        times = ((self._time(row), [*map(self._time, leaves[row.number])]) for row in heads)
        spans = all(max(each) <= time <= 1.02 * sum(each) for time, each in times)
        least = min(levels)
        tops = [row for row, level in zip(self._tasks, levels, strict=True) if level == least]
        is_full = len(tops) > 1 and all(row.number in children for row in tops)
        if several and spans and is_full:
            return dict(leaves)
        has_sum = any(row in exact for row in several[:SAMPLE_ROWS])
        if has_sum or (len(several) > 1 and (spans or is_full)):
            self._ask(heads, "may head the rows that follow, as in an outline")
        return {}

    def _totals(self, rows: Sequence[Row]) -> Sequence[Row]:
        top = max(rows, key=self._time)
        rest = [row for row in rows if row is not top]
        at_end = top is rows[0] or top is rows[-1]
        if heads := self._subtotals(rows):
            return self._judge(heads, "may each sum up the rows next to them")
        if at_end and (heads := self._subtotals(rest)) and self._is_sum(top, heads):
            return self._judge(sorted([top, *heads]), "may sum up other rows")
        unnumbered = self._unnumbered_sums(rows)
        if heads := [row for row in unnumbered if row is not top or not self._is_sum(top, rest)]:
            self._ask(heads, "may sum up the rows next to it")
            return []
        if self._time(top) < 0.6 * self._time(*rest) or self._is_linked(top):
            return []
        if self._is_sum(top, rest) and self._time(top) > max(map(self._time, rest)):
            return self._grand_total(top, len(rest), at_end)
        if at_end and len(rest) > 4 and self._is_sum(top, rest, 0.4 if self._is_odd(top) else 0.05):
            self._ask([top], "has nearly the sum of all the other times")
        return []

    def _grand_total(self, row: Row, others: int, at_end: bool) -> Sequence[Row]:
        rows, evidence = self._rows, "has the sum of all the other times"
        # Among a few tasks, one may well be as long as the others together.
        is_likely = others >= (4 if at_end else 6)
        is_labelled = any(mentions_total(rows.text(row, role)) for role in ("id", "name"))
        is_nameless = at_end and "name" in rows.roles and not rows.text(row, "name")
        is_footer = (
            is_likely and row is self._tasks[-1] and not ("id" in rows.roles or rows.vouched)
        )
        if is_labelled or is_footer or (self._is_odd(row) and (is_likely or is_nameless)):
            return [row]
        if is_likely:
            return self._judge([row], evidence)
        if others > 2 or self._is_odd(row):
            self._warn([row], evidence)
        return []

    def _subtotals(self, rows: Sequence[Row]) -> list[Row]:
        """The rows that part the whole list into runs, each with the sum of its run."""
        for first, *rest in rows, rows[::-1]:
            runs: list[tuple[Row, list[Row]]] = [(first, [])]
            for row in rest:
                head, run = runs[-1]
                if run and self._time(row) and self._is_sum(head, run):
                    runs.append((row, []))
                elif len(run) > _LONGEST_RUN or self._time(*run) > self._time(head):
                    break
                else:
                    run.append(row)
            else:
                long = sum(len(run) > 1 for _, run in runs)
                if self._is_sum(*runs[-1]) and long >= max(2, 0.6 * len(runs)):
                    return sorted(head for head, _ in runs)
        return []

    def _unnumbered_sums(self, rows: Sequence[Row]) -> Iterator[Row]:
        """Among numbered rows, those with no number that sum up three or more beside them."""
        ids = [self._rows.text(row, "id") for row in rows]
        found = [at for at, task in enumerate(ids) if task and not re.search(r"\d", task)]
        for at in found if 3 * len(found) <= min(len(rows), SAMPLE_ROWS) else ():
            for beside in rows[at + 1 : at + 40], rows[max(at - 40, 0) : at][::-1]:
                runs = (beside[:size] for size in range(3, len(beside) + 1))
                if not self._is_linked(rows[at]) and any(
                    self._is_sum(rows[at], run) for run in runs
                ):
                    yield rows[at]
                    break

    def _judge(self, rows: Sequence[Row], evidence: str) -> Sequence[Row]:
        """Sums are skipped if they also differ from the tasks in another way. Otherwise, ask."""
        linked = [row for row in rows if self._is_linked(row)]
        if linked and (len(linked) == len(rows) or len(self._tasks) < 8):
            return []
        others = (row for row in self._tasks[:SAMPLE_ROWS] if row not in rows)
        stand_out = (
            len(rows) * len(self._tasks) > 6 and not linked and all(map(self._is_linked, others))
        )
        if all(map(self._is_odd, rows)) or (stand_out and not self._rows.vouched):
            return rows
        self._ask(rows, evidence)
        return []

    def _warn(self, rows: Sequence[Row], evidence: str) -> None:
        named = self._rows.table.name_rows(rows)
        self._findings.note(f"Warning: {named} {evidence}. Every row is read as a task.")

    def _ask(self, rows: Sequence[Row], evidence: str) -> None:
        table = self._rows.table
        if self._rows.overrules():
            self._warn(rows, evidence)
            return
        named = table.name_rows(rows)
        self._findings.ask(
            f"{named[0].upper()}{named[1:]} {evidence}. Leave out what is no task with ",
            Option("skip_rows", ",".join(table.sheet.row_label(row.number) for row in rows)),
            "; or, if all are tasks, say so with ",
            table.rows_option(self._tasks),
            ".",
        )

    @cached_property
    def _linked(self) -> set[int]:
        """The rows that have a precedence or a side, as no sum has."""
        text = self._rows.text
        lists = [text(row, role) for role in LINKS for row in self._tasks]
        named = {
            task.strip()
            for each in lists
            for gap in ("[,;]", r"[^\w.]+")
            for task in re.split(gap, each)
        } - {""}
        return {
            row.number
            for number, row in enumerate(self._tasks, 1)
            if (text(row, "id") if "id" in self._rows.roles else str(number)) in named
            or text(row, "name") in named
            or not all(is_none(text(row, role)) for role in ("side", *LINKS))
        }

    def _is_linked(self, row: Row) -> bool:
        return row.number in self._linked

    @cached_property
    def _forms(self) -> Counter[tuple[str, bool]]:
        return Counter(map(self._form, self._tasks))

    def _form(self, row: Row) -> tuple[str, bool]:
        task = self._rows.text(row, "id")
        is_code = len(task) < 3 or any(map(str.isdigit, task))
        return id_pattern(task) if is_code else "words", bool(self._rows.text(row, "name"))

    def _is_odd(self, row: Row) -> bool:
        """Whether its id is of another pattern than most rows', or it alone has no name."""
        return 3 * self._forms[self._form(row)] <= len(self._tasks)
