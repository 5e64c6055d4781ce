"""Finding a table's header among a sheet's rows."""

from collections.abc import Collection, Sequence
from itertools import zip_longest

from ..meanings import header_unit, meaning, mentions, unit_word
from ..sheets.cells import Row, Sheet, is_blank
from ..vocabulary import AFTER, BEFORE, fold
from .table import MOST_COLUMNS, Column, Table, is_number

# A title block fills a printed page or two at most.
ROWS_SEARCHED = 100


def find_table(sheet: Sheet, rows: Sequence[Row], named: Collection[str] = ()) -> Table:
    """`named` holds headers that the user has pointed out."""
    top = [titles_of(row) for row in rows[:ROWS_SEARCHED]]
    words = [_as_words(top, at) for at in range(len(top))]
    pointed = {fold(title) for title in named if len(title) > 2}
    first = last = _header_index(words, [header_score(top, at, pointed) for at in range(len(top))])
    titles: list[tuple[str, str | None]] = []
    if first is None or last is None:
        first = next((at for at, texts in enumerate(top) if any(map(is_number, texts))), 0)
        last = first - 1
    else:
        if last + 1 < len(top) and _continues_header(words[last], words[last + 1]):
            last += 1
        elif first and rows[first - 1].number + 1 == rows[first].number:
            first -= _groups_columns(top[first - 1], words[first])
        titles = (
            _joined(top[first], top[last]) if first < last else [(t, meaning(t)) for t in top[last]]
        )
    body = rows[last + 1 :]
    width = min(max((len(row.cells) for row in body), default=0), MOST_COLUMNS)
    titles += [("", None)] * (width - len(titles))
    own = dict(enumerate(top[last])) if first <= last else {}
    noun = "row" if sheet.turned else "column"
    columns = [
        Column(at, title, kind, own.get(at) or title, f"{noun} {sheet.column_label(at)}")
        for at, (title, kind) in enumerate(titles)
        if title or any(not is_blank(row.cells[at : at + 1]) for row in body)
    ]
    return Table(sheet, columns, rows[:first], rows[first : last + 1], body)


def titles_of(row: Row) -> list[str]:
    return [" ".join(row.text(at).split()) for at in range(min(len(row.cells), MOST_COLUMNS))]


def header_score(top: Sequence[Sequence[str]], at: int, pointed: Collection[str] = ()) -> float:
    """How much a row looks like a header. From 2 on, it is one."""
    filled = [text for text in _as_words(top, at) if text]
    kinds = {meaning(text) for text in filled if not (text.endswith(":") or is_number(text))}
    known = len(kinds - {None}) + 2 * (_heads_pairs(filled) or _heads_matrix(top, at))
    # The user's word outweighs a known one. Width only breaks ties.
    known += 2 * sum(fold(text) in pointed for text in filled) if pointed else 0
    # Numbers in a header are rare, but a time's header over times outweighs them.
    heads_times = known > 1 and any(
        meaning(text) == "time"
        and all(any(map(is_number, row[to : to + 1])) for row in top[at + 1 : at + 3] or [[]])
        for to, text in enumerate(top[at][:20])
    )
    return known - (any(map(is_number, filled)) and not heads_times) + len(filled) / 10_000


def _heads_pairs(words: Sequence[str]) -> bool:
    """`From` and `To`, or `Model` and `Demand`."""
    if len(words) in (2, 3) and not any(map(is_number, words)) and mentions(words[0], "model"):
        return mentions(words[1], "demand")
    return len(words) == 2 and fold(words[0]) in BEFORE and fold(words[1]) in AFTER


def _heads_matrix(top: Sequence[Sequence[str]], at: int) -> bool:
    """Whether the row goes on with the same labels with which the rows under it begin."""
    texts, below = top[at], top[at + 1 : at + 4]
    if len(below) < 3 or len(texts) < 4:
        return False
    for labels in [*zip(*below, strict=False)][:4]:
        if len(set(labels) - {""}) == 3 and labels[0] in texts[1:]:
            start = texts.index(labels[0], 1)
            if tuple(texts[start : start + 3]) == labels and not any(map(is_number, texts[:start])):
                return True
    return False


def _as_words(top: Sequence[Sequence[str]], at: int) -> Sequence[str]:
    """The row, where numbers that only count readings, stations or tasks pass for words."""
    texts = top[at]
    numbers = [text for text in texts if is_number(text)]
    if len(numbers) < 2:
        return texts
    before = [text for text in texts[: texts.index(numbers[0])] if text]
    counts = texts[0] != "1" and numbers == [str(n + 1) for n in range(len(numbers))]
    if counts and before:
        counts = any(meaning(text) or mentions(text, "reading") for text in before)
    if (counts and len(numbers) > 2) or _heads_matrix(top, at):
        return [f"‹{text}›" if is_number(text) else text for text in texts]
    return texts


def _header_index(top: Sequence[Sequence[str]], scores: Sequence[float]) -> int | None:
    # One known word may be a title, such as `Time study`.
    if max(scores, default=0) >= 2:
        return scores.index(max(scores))
    # With hardly a known word, the header is the row of words just above the first full row.
    widths = [sum(map(bool, texts)) for texts in top]
    numeric = [at for at, texts in enumerate(top) if any(map(is_number, texts))]
    # A title may have a few numbers too, and a row of stations' times has few cells.
    for at in numeric[:5]:
        is_widest = at and widths[at - 1] >= max(2, max(widths) - 1, *widths[: at - 1])
        pairs = [*zip(top[at - 1], top[at], strict=False)][1:]
        is_timed = at and any(meaning(above) == "time" and is_number(text) for above, text in pairs)
        if at - 1 not in numeric and (is_timed or (is_widest and max(widths) > 2)):
            return at - 1
    for at in numeric:
        if 2 * widths[at] > max(widths):
            return at - 1 if at and 2 * widths[at - 1] > max(widths) else None
    return scores.index(max(scores)) if max(scores, default=0) >= 1 else None


def _continues_header(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether the row under the header completes it, or divides its columns."""
    if any(map(is_number, lower)) or [*map(fold, upper)] == [*map(fold, lower)]:
        return False
    pairs = [*zip_longest(upper, lower, fillvalue=""), ("", "")]
    timed = [below for above, below in pairs if meaning(above) in ("time", "line time")]
    if any(unit_word(below) or below[:1] in ("(", "[") for below in timed):
        return True
    if "‹1›" in lower and not any(lower[: lower.index("‹1›")]):
        return True
    if not timed and "time" in map(meaning, lower):
        return True
    under_a_span = [
        not above or (not pairs[at + 1][0] and bool(pairs[at + 1][1]))
        for at, (above, below) in enumerate(pairs)
        if below
    ]
    return len(under_a_span) > 1 and all(under_a_span)


def _groups_columns(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether the row above the header is part of it, and not a title."""
    if any(is_number(text) or text.endswith(":") for text in upper):
        return False
    start = next(at for at, text in enumerate(lower) if text)
    return any(
        meaning(above)
        and (not below or (at > start and meaning(above) in ("time", "predecessors")))
        for at, (above, below) in enumerate(zip_longest(upper, lower, fillvalue=""))
    )


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[tuple[str, str | None]]:
    """A header of two rows. A text in the upper one spans the blanks to its right."""
    titles: list[tuple[str, str | None]] = []
    group = ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")
        both = f"{group} {below}".strip()
        if unit_word(below):
            titles.append((f"{group} ({below.strip('()[]')})".strip(), meaning(group) or "time"))
        elif (
            meaning(group) == "time"
            and meaning(below) in ("id", "task")
            and (above or mentions(below, "labour"))
        ):
            titles.append((both, "time"))
        elif not meaning(below):
            titles.append((both, meaning(both) or meaning(above)))
        elif meaning(group) in ("predecessors", "successors", "parts") and meaning(both):
            titles.append((both, meaning(both)))
        else:
            lends_unit = meaning(below) == "time" and header_unit(group) and not header_unit(below)
            titles.append((both if lends_unit else below, meaning(below)))
    return titles
