"""Cross-checks: evidence against a reading, which stops it with a question."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from ....domain.errors import RefusedError
from ....domain.hints import Option, Remedy
from ....domain.model.product import MAX_TASKS
from ..findings import Findings
from ..limits import check_precedence_count, check_task_count
from ..meanings import mentions
from ..numbers import is_time
from ..sheets.cells import Row, Verbatim
from .rows import Rows
from .table import LINKS, SAMPLE_ROWS, TIMES, Column, Table, is_number


def check_length(table: Table) -> None:
    """Refuse far too many tasks or precedences before any work is spent on them."""
    for column in table.of_kind(*LINKS):
        commas = (text.count(",") + text.count(";") for text in map(str, table.cells(column)))
        check_precedence_count(sum(gaps + 1 for gaps in commas if gaps))
    if len(table.rows) <= MAX_TASKS:
        return
    column = (table.of_kind("time") or table.columns[-1:])[0]
    timed = [row for row in table.rows if row.cell(column.at) != ""]
    # Totals and other figures stand at the end, and have no number for an id.
    figures = sum(not is_number(row.text(table.columns[0].at)) for row in timed[-100:])
    if any(map(is_time, table.sample(column))):
        check_task_count(len(timed) - figures)


def check_one_table(table: Table, source: str) -> None:
    """Text with no header must be tasks throughout. A program's own file has blocks."""
    if not table.sheet.separator or (len(table.columns) > 1 and table.header):
        return
    rows = [*table.above, *table.rows][: 10 * SAMPLE_ROWS]
    lines = [re.split(r"[\s;,]+", " ".join(row.texts).strip()) for row in rows]
    lines = [words for words in lines if words[0] != "-1"]
    timed = [at for at, words in enumerate(lines) if any(map(is_time, words[1:]))]
    # A list of times with decimal commas is not several kinds of line.
    has_commas = table.sheet.separator == ","
    if not timed or (has_commas and all(is_time(",".join(row.texts)) for row in rows)):
        return
    others = len(lines) - timed[0] - len(timed)
    starts_again = len({lines[at][0] for at in timed}) < 0.8 * len(timed)
    is_counted = [words[0] for words in lines[:4]] == ["1", "2", "3", "4"]
    if others > max(2, 0.3 * len(timed)) or (starts_again and (others or is_counted)):
        raise RefusedError(
            f"{source} is not one table: it has no header, and its lines are of several kinds. "
            "It may be another program's own format. "
            "To read one block of it as the tasks, give its ",
            Option("rows"),
            ".",
        )


def check_numbers(table: Table, source: str) -> None:
    """Where no header says so, numbers are times only if they look like nothing else."""
    if table.of_kind(*TIMES) or len(table.rows) < 3:
        return
    rows = [[row.text(c.at) for c in table.columns] for row in table.rows[:SAMPLE_ROWS]]
    rows = [texts for texts in rows if texts[0] != "-1"]
    is_grid = len(table.columns) > 2 and all({*texts[1:]} <= {"", "0", "1"} for texts in rows)
    if is_grid or (len(table.columns) == 2 and rows and _are_pairs(rows)):
        raise RefusedError(
            f"{source} looks like precedences, and not like tasks with times: it has "
            f"{table.show(table.columns[:3])}. Import the tasks, and give this file as ",
            Option("precedences"),
            ". If it does hold times, say where with ",
            Remedy.USE_COLUMNS("time", "LETTER"),
            ".",
        )
    if table.header or table.sheet.separator != "," or len(table.columns) != 2:
        return
    if all(re.fullmatch(r"[0-9]{1,9},[0-9]*", ",".join(texts)) for texts in rows):
        wholes = [int(whole) for whole, _ in rows]
        is_sorted = wholes in (sorted(wholes), sorted(wholes, reverse=True))
        in_order = is_sorted or max(wholes) <= len(table.rows)
        if len(set(wholes)) < len(wholes) or not in_order:
            example = ",".join(max(rows, key=lambda texts: texts[1]))
            raise RefusedError(
                f"{example} may be a time, or an id and a time. For times, add ",
                Option("decimal", "comma"),
                "; for ids and times, ",
                Remedy.USE_COLUMNS("time", "B"),
                ".",
            )


def _are_pairs(rows: Sequence[Sequence[str]]) -> bool:
    """In a list of links, most tasks that follow one also precede another."""
    firsts, seconds = {first for first, _ in rows}, [second for _, second in rows]
    if "" in seconds or any(first == second for first, second in rows):
        return False
    one_way = len({(len(first), first) < (len(second), second) for first, second in rows}) == 1
    shared = sum(second in firsts for second in seconds) / len(rows)
    numbers = {int(text) for text in (*firsts, *seconds) if text.isdecimal() and len(text) < 9}
    is_dense = len(numbers) > 3 and max(numbers) - min(numbers) < len(numbers)
    return (one_way and (shared >= 0.5 or is_dense)) or (len(firsts) < len(rows) and shared >= 0.4)


def check_times(rows: Rows, findings: Findings) -> None:
    """Times that no header vouches for must not count the rows, nor be ticks in a grid."""
    figures = [rows.timing.figure(row) for row in rows.tasks[:SAMPLE_ROWS]]
    counts = {b - a for a, b in pairwise(figures)} == {1}
    if not rows.table.header and len(figures) > 3 and (counts or {*figures} == {0, 1}):
        shown = rows.table.show(rows.timing.columns)
        findings.ask(
            f"The numbers in {shown} do not look like times. ", Remedy.CHOOSE_COLUMN("time")
        )


def check_rows_apart(rows: Rows, findings: Findings) -> None:
    apart = rows.of_kind("unclear") or ([] if rows.repeats else _rows_apart(rows))
    numbers, table = {row.number for row in apart}, rows.table
    if apart and rows.overrules():
        rows.mark(numbers, "task")
    elif apart:
        main = [row for row in rows.tasks if row.number not in numbers] or apart
        timed = next(filter(rows.timing.text, apart), apart[0])
        findings.fault(
            table.place(timed),
            "This row has a time, but stands apart under the table. Say where the tasks are: ",
            table.rows_option(main),
            f" leaves out {table.name_rows(apart)}, and ",
            table.rows_option([main[0], max(main[-1], apart[-1])]),
            " takes all as tasks.",
        )


def _rows_apart(rows: Rows) -> list[Row]:
    """The last rows, if a gap parts them from the tasks or they differ from those."""
    tasks, filled = rows.tasks, {row.number for row in rows.all}
    between = (range(above.number, row.number) for above, row in pairwise(tasks))
    gaps = [at for at, numbers in enumerate(between, 1) if not filled.issuperset(numbers)]
    for at in sorted({*gaps[-5:], *range(len(tasks))[-3:]}):
        main, rest = tasks[:at], tasks[at:]
        is_linked = any(rows.text(row, role) for row in rest for role in LINKS)
        if len(rest) >= len(main) or is_linked or isinstance(rows.text(rest[-1], "id"), Verbatim):
            continue
        # A list with gaps or headings further up is in sections.
        is_only = gaps[:1] == [at] and main[-1].number - main[0].number < len(main)
        if _is_scratch(rows, main[-SAMPLE_ROWS:], rest, at in gaps, is_only):
            return rest
    return []


def _is_scratch(
    rows: Rows, main: Sequence[Row], rest: Sequence[Row], has_gap: bool, is_only_gap: bool
) -> bool:
    ids = [rows.text(row, "id") for row in (*main, *rest)]
    names = {rows.text(row, "name") or None for row in main}
    repeats = rows.text(rest[0], "name") in names
    if all(ids) and len(set(ids)) == len(ids) and (len(ids[-1]) < 3 or re.search(r"\d", ids[-1])):
        return repeats and is_only_gap and len(names) == len(main)
    lacks = sum(
        all(row.text(c.at) for row in main) and not any(row.text(c.at) for row in rest)
        for c in rows.table.columns
        if c.kind not in LINKS and c not in rows.timing.columns
    )
    if not has_gap:
        return repeats and lacks > 1
    is_far = rest[0].number - main[-1].number > 2 or not rows.timing.text(rest[0])
    is_few = len(rest) * (2 if is_far else 3) <= len(main)
    return bool(lacks) or (is_only_gap and (repeats or is_few))


def check_unused(
    rows: Rows, used: Collection[Column], asked: Collection[str], findings: Findings
) -> None:
    table = rows.table
    width = max((len(row.cells) for row in table.header), default=0)
    unused = [column for column in table.columns if column not in used]
    # In text, a separator within a cell pushes the rest of its row under the wrong headers.
    spare = [column for column in unused if table.sheet.separator and column.at >= width > 0]
    for row in rows.tasks if spare else ():
        if any(row.text(column.at) for column in spare):
            findings.fault(
                table.place(row),
                "The row has more cells than the header. "
                f"Put quotes around any cell that holds a {table.sheet.separator!r}.",
            )
    numbers = [column for column in unused if table.mostly(column, is_number)]
    if numbers and not table.header and "time" not in asked:
        shown = table.show(sorted([*numbers, *rows.timing.columns]))
        findings.ask(
            f"No header says which of {shown} holds the times. ", Remedy.CHOOSE_COLUMN("time")
        )
    for column in numbers:
        if (
            column.kind == "quantity"
            and "frequency" not in asked
            and {*table.sample(column)} != {"1"}
        ):
            use = Remedy.USE_COLUMNS("frequency", table.labels()[column])
            findings.note(
                f"Warning: {column} does not multiply the times. If it should, add ", use, "."
            )
        elif mentions(column.own, "walking"):
            findings.note(
                f"Warning: {column} is not added to the times. ",
                Remedy.USE_COLUMNS("time", "HEADER+HEADER"),
                " adds it.",
            )
        elif mentions(column.own, "machine") and (column.kind or len(rows.timing.columns) > 1):
            findings.note(f"{column} is the machine's time, and is kept out of the worker's.")
