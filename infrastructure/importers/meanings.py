"""What a header, or a word in a cell, stands for."""

import re
import unicodedata
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from ...domain.errors import RefusedError
from ...domain.model.task import Side
from ...domain.model.times import TICKS, Unit
from . import vocabulary as words
from .vocabulary import anywhere, fold

# Longer text is a sentence, which may hold a known word by chance.
LONGEST_HEADER = 80


class Scale(NamedTuple):
    """A unit in which a file writes times, and the nearest one that a product can have."""

    name: str
    unit: Unit | None
    ticks: Fraction

    @classmethod
    def of(cls, unit: Unit | None) -> "Scale":
        return cls(unit or "", unit, Fraction(TICKS[unit]))


_SCALES = {
    **{str(unit): Scale.of(unit) for unit in TICKS if unit},
    "ms": Scale("ms", "s", Fraction(TICKS["s"], 1000)),
    "cmin": Scale("cmin", "min", Fraction(TICKS["min"], 100)),
    "dmh": Scale("dmh", "min", Fraction(TICKS["h"], 10_000)),
}
_UNITS = {word: _SCALES[name] for name, found in words.UNITS.items() for word in found}
_SIDES = {word: side for side, found in words.SIDES.items() for word in found}
_BLOCKS = {
    word.replace(" ", ""): kind for kind, found in words.BUILDING_BLOCKS.items() for word in found
}
# The Vietnamese for a code. As a syllable, it would make ids of `de·ma·n·d` and `ma·s·s`.
_WORD_ONLY = fold("mã")
_SYLLABLES = {word: kind for word, kind in _BLOCKS.items() if word != _WORD_ONLY}
_PREDECESSORS, _SUCCESSORS = anywhere(words.PREDECESSORS), anywhere(words.SUCCESSORS)
_TIME, _NOT_TIME = anywhere(words.TIME), anywhere(words.NOT_TIME)
_LINE_TIME, _NOT_LISTS = anywhere(words.LINE_TIME), anywhere(words.NOT_LISTS)
_LINKED, _EITHER_WAY = anywhere(words.LINKED), anywhere(words.EITHER_WAY)
_HUNDREDTHS = anywhere(words.HUNDREDTHS)
_BRACKETS = re.compile(r"[(\[{【]([^)\]}】]*)[)\]}】]")
_PER_PIECE = re.compile(r" (?:per|pro|je|par|por) \w+$")
_FRACTION = re.compile(r"(?<![\d.,])(?:1/(10+)|0[.,](0*)1)(?!\d)")
_MULTIPLE = re.compile(r"(?<![a-z])[x×*] ?10+\b|[(\[]10+ ?[^\W\d]", re.IGNORECASE)


@lru_cache(maxsize=4096)
def meaning(header: str) -> str | None:
    """A role, or a kind of column whose role depends on what it holds.

    Those kinds are `task`, `number`, `sequence`, `position`, `link` and `line time`.
    """
    if len(header) > LONGEST_HEADER:
        return None
    header = unicodedata.normalize("NFKC", header)
    bare = _PER_PIECE.sub("", fold(_BRACKETS.sub(" ", header)))
    if kind := _meaning(bare) or _meaning(fold(header)):
        return kind
    # Whatever is measured in seconds is a time. `Tool(s)` and `Reach (m)` are not.
    inside = _BRACKETS.findall(re.sub(r"(?<=\w\w\w)\(s\)|[(\[]m[)\]]", "", header))
    return _meaning(f"time {bare}") if any(map(unit_word, inside)) else None


def _meaning(text: str) -> str | None:
    if kind := _built_from(_segments(text.rstrip("0123456789 "))):
        # `OP10` and `Task 3` are ids, not headers.
        return None if text[-1].isdigit() and kind != "parts" else kind
    rest = [word for word in text.split() if word not in words.NEIGHBOURS]
    near = [words.NEIGHBOURS[word] for word in text.split() if word in words.NEIGHBOURS]
    if near and _built_from(_segments("".join(rest[-1:]) or "task")) in ("task", "id", "number"):
        return near[0]
    before, after = _PREDECESSORS.search(text), _SUCCESSORS.search(text)
    if before or after:
        if _NOT_LISTS.search(text) or _TIME.search(text):
            return None
        return "link" if before and after else "predecessors" if before else "successors"
    if _TIME.search(text) or text in words.TIME_ALONE:
        if _NOT_TIME.search(re.sub(r"^unit time\b", "", text)):
            return "unit" if text.endswith(("time unit", "einheit")) else None
        return "line time" if _LINE_TIME.search(text) else "time"
    if len(text) > 2 and text.removeprefix("man ") in _UNITS:
        return "time"
    return "link" if _LINKED.search(text) or _EITHER_WAY.fullmatch(text) else None


def _segments(text: str) -> frozenset[str]:
    """The kinds of the fewest building blocks that spell the text: `arbeit·s·gang·nr`."""
    blocks = _BLOCKS if _WORD_ONLY in text.split() else _SYLLABLES
    text = text.replace(" ", "")
    best: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(1, len(text) + 1):
        ways = [(*best[at], blocks[text[at:end]]) for at in best if text[at:end] in blocks]
        if ways:
            best[end] = min(ways, key=len)
    return frozenset(best.get(len(text), ())) - {""}


def _built_from(kinds: frozenset[str]) -> str | None:
    numbered = kinds & {"id", "number"}
    if "stock-number" in kinds or ("parts" in kinds and numbered):
        return "stock-number"
    if "quantity" in kinds:
        return None if kinds & {"task", "station"} else "quantity"
    if "station" in kinds and "description" in kinds:
        return None
    if "task" in kinds and "number" in kinds and not kinds & {"station", "name", "description"}:
        return "id"
    by_rank = "parts side station unit position description name id sequence number task"
    return next((kind for kind in by_rank.split() if kind in kinds), None)


def mentions(header: str, *topics: str) -> bool:
    """Whether a header has a word of any of these `vocabulary.TOPICS`."""
    text = fold(header) if len(header) <= LONGEST_HEADER else ""
    return any(_topic(topic).search(text) for topic in topics)


@cache
def _topic(name: str) -> re.Pattern[str]:
    return anywhere(words.TOPICS[name])


def without_unit(header: str) -> str:
    """`Tower (s)` → `Tower`."""
    return _BRACKETS.sub(lambda inside: "" if unit_word(inside[1]) else inside[0], header).strip()


def unit_word(text: str) -> Scale | None:
    # No such word is longer, and folding every long cell is slow.
    return _UNITS.get(fold(text)) if len(text) < 20 else None


def header_unit(header: str) -> Scale | None:
    """The unit in `Time (s)`, `durationSec`, `Zeit in 1/100 min` or `SAM`."""
    header = unicodedata.normalize("NFKC", header[-2 * LONGEST_HEADER :])
    text = fold(header)
    if clock_form(header):
        return None
    bracketed = [word for inside in _BRACKETS.findall(header) for word in fold(inside).split()]
    # Further forward, `min` is as likely to be a minimum.
    others = [word for at, word in enumerate(reversed(text.split())) if not at or len(word) > 3]
    per = re.findall(r"(\w+) ?(?:/|per )", header) + re.findall(r"\bin (\w+)", text)
    scale = next(filter(None, map(unit_word, [*bracketed, *per, *others])), None)
    if _MULTIPLE.search(header) and not _HUNDREDTHS.search(text):
        raise RefusedError(
            f"The header {header!r} has a factor. Give the times in s, min, h or TMU."
        )
    if scale is None:
        return _SCALES["min"] if re.search(r"\b(sam|smv)\b", text) else None
    share = _FRACTION.search(header)
    if share or _HUNDREDTHS.search(text):
        parts = int(share[1] or f"10{share[2]}") if share else 100
        return Scale(f"1/{parts} {scale.name}", scale.unit, scale.ticks / parts)
    return scale


def clock_form(header: str) -> Unit | None:
    """The unit of the first figure, where the header shows a clock time such as `mm:ss`."""
    text = fold(header)
    if re.search(r"\b(mm? ss|min se[ck]?)\b", text):
        return "min"
    return "h" if re.search(r"\bhh? (mm|min)\b", text) else None


def title_unit(text: str) -> Scale | None:
    """The unit in a title such as `All times in minutes` or `Unit: s`."""
    if re.search(r"\d", text) or _LINE_TIME.search(folded := fold(text)):
        return None
    found = folded.split()
    return header_unit(text) if _TIME.search(folded) or "unit" in map(meaning, found[:1]) else None


@lru_cache(maxsize=256)
def side_word(text: str) -> Side | None:
    folded = re.sub(r" (hand|sides?|seiten?|taraf)\b", "", fold(text))
    return _SIDES.get(folded)


def is_none(text: str) -> bool:
    """Whether this is one of the ways to write that there is nothing."""
    return not text.strip("-–—−－ー‐_./[](){}∅Øø 0") or (
        len(text) < 12 and not text[0].isdigit() and fold(text) in words.NONE
    )


def is_given(text: str) -> bool:
    """In a column where 0 is a number, and not a way to write none."""
    return "0" in text or not is_none(text)


def is_no_task(text: str) -> bool:
    """Whether this, in a list of tasks, says that there is none: also `Start`, `No predecessor`."""
    if is_none(text) or text == "-1":
        return True
    first, _, rest = fold(text).partition(" ")
    if rest:
        return first in words.NONE and meaning(rest) in ("predecessors", "successors", "task")
    return first in words.NO_TASK


def mentions_total(text: str) -> bool:
    return not words.TOTAL.isdisjoint(fold(text).split())


def is_total(text: str) -> bool:
    """`Total`, `Total time (s):` or `Subtotal station 2`, but not `Total check`."""
    if len(text) > LONGEST_HEADER or text.isdigit():
        return False
    found = fold(_BRACKETS.sub(" ", text).replace("Σ", "sum").replace("∑", "sum")).split()
    rest = [word for word in found if word not in words.TOTAL]
    return len(rest) < len(found) and all(
        word in words.OF_TOTAL or word in ("sub", "sous") or word.isdigit() or meaning(word)
        for word in rest
    )


def is_summary(text: str) -> bool:
    """The label of a figure that stands under a table, such as `Takt time (s):`."""
    return len(text) <= LONGEST_HEADER and fold(_BRACKETS.sub(" ", text)) in words.SUMMARY
