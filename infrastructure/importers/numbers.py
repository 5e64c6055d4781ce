"""Numbers and times, as people and spreadsheets write them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ...domain.errors import RefusedError
from ...domain.hints import Option
from ...domain.model.times import MAX_TICKS, TICKS
from .findings import quote
from .meanings import Scale, unit_word
from .sheets.cells import Cell, checked_text

_AMOUNT = r"(?:\d[\d.,]*(?:[ '’]\d{3}(?![\d'’\"″])[\d.,]*)*|[.,]\d+)(?:e[-+]?\d{1,2})?"
_TERM = re.compile(rf"({_AMOUNT}) ?([^\W\d_]+\.?|''|′′|[\"'′]|) ?", re.IGNORECASE)
_CLOCK = re.compile(r"(?:(\d{1,4}):)?(\d{1,4}):([0-5]\d(?:[.,]\d+)?) ?([^\W\d]*)")
_PLAIN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?", re.IGNORECASE)
_DOUBTFUL = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_ROUGH = re.compile(r" *([0-9]{1,15}(?:[.,][0-9]{1,20})?) *")
_FACTOR = re.compile(rf"[x×%]? ?({_AMOUNT})(?: ?(?:/|in|of|per) ?({_AMOUNT}))? ?[x×%]?", re.I)
_PRIMES = {"'": "min", "′": "min", '"': "s", "''": "s", "′′": "s"}
# No time takes more characters, and arithmetic on thousands of digits is slow.
_LONGEST = 60
SECONDS = Scale.of("s")


class WrittenTime(NamedTuple):
    """A time as its cell gives it."""

    number: Decimal
    scale: Scale | None = None
    has_hours: bool = False
    """Whether it is a clock time of hours, minutes and seconds."""

    def ticks(self, scale: Scale, factor: Fraction | int = 1) -> int:
        size, (top, bottom) = (self.scale or scale).ticks, self.number.as_integer_ratio()
        ticks, rest = divmod(top * size.numerator, bottom * size.denominator)
        # Fractions are slow, and most times need none.
        if rest or factor != 1:
            ticks = round(Fraction(top, bottom) * size * factor)
        if ticks > MAX_TICKS:
            raise RefusedError("The time is too long to be part of an assembly line.")
        return ticks


class Notation(NamedTuple):
    """How a column writes its numbers."""

    mark: str | None = None
    """The decimal mark, where it is known."""
    strict: bool = False
    """Whether the user named the mark, so that the other one can only group thousands."""

    @classmethod
    def of(cls, cells: Iterable[Cell], asked: str | None, separator: str = "") -> "Notation":
        """`1,234` is read by what the other cells, or else the file's separator, show."""
        if asked:
            return cls(asked, strict=True)
        amounts = {a for cell in cells if isinstance(cell, str) for a in re.findall(_AMOUNT, cell)}
        marks = {_own_mark(amount) for amount in amounts} - {None}
        if marks:
            return cls(marks.pop() if len(marks) == 1 else None)
        doubtful = {match[1] for amount in amounts if (match := _DOUBTFUL.fullmatch(amount))}
        whole = [amount for amount in amounts if amount.isdigit() and amount != "0"]
        if len(doubtful) != 1:
            return cls()
        mark = doubtful.pop()
        if (mark, separator) == (".", ","):
            return cls(mark)
        # Beside 950, 1.200 may well be twelve hundred.
        is_decimal = mark == "." or separator == ";"
        return cls(mark if is_decimal and all(len(each) <= 2 for each in whole) else None)

    def number(self, text: str) -> Decimal:
        mark = self.mark if self.strict else _own_mark(text) or self.mark
        if mark is None and (doubt := _DOUBTFUL.fullmatch(text)):
            raise RefusedError(
                f"{text} may be about {text[:-4]}, or {text.replace(doubt[1], '')}. "
                "Name the decimal mark: ",
                Option("decimal", "point"),
                " or ",
                Option("decimal", "comma"),
                ".",
            )
        whole, point, rest = text.partition(mark or ".")
        if re.fullmatch(r"[1-9]\d{0,2}(?:[., '’]\d{3})+", whole):
            whole = re.sub(r"\D", "", whole)
        if not _PLAIN.fullmatch(plain := whole + (point and ".") + rest):
            told = f" with the decimal mark {mark!r}" if self.strict else ""
            raise RefusedError(f"{quote(text)} is not a number{told}.")
        return Decimal(plain)

    def factor(self, cell: Cell) -> Fraction:
        """`2`, `2x`, `1/4` or `25%`."""
        text = checked_text(cell)
        if not (parts := _FACTOR.fullmatch(text)) or len(text) > _LONGEST:
            raise RefusedError(f"{quote(text)} is not a factor. Write it as 2, 1/4 or 25%.")
        number = Decimal(text) if isinstance(cell, float) else self.number(parts[1])
        if not (divisor := Fraction(self.number(parts[2])) if parts[2] else 1):
            raise RefusedError(f"{quote(text)} divides by 0.")
        return Fraction(number) / divisor / (100 if "%" in text else 1)

    def time(self, cell: Cell) -> WrittenTime:
        if isinstance(cell, str) and cell.isdecimal() and len(cell) <= _LONGEST:
            return WrittenTime(Decimal(cell))
        if isinstance(cell, time | timedelta | datetime):
            return _clock_cell(cell)
        text = unicodedata.normalize("NFKC", checked_text(cell)).strip().removeprefix("+")
        if not text:
            raise RefusedError("The time is missing. Write 0 for a task that takes none.")
        if re.match(r"[-−–] ?[.,]?\d", text):
            raise RefusedError(f"The time {quote(text)} is negative. A time is 0 or more.")
        if isinstance(cell, float) and text[0].isdigit():
            return WrittenTime(Decimal(text))
        if len(text) <= _LONGEST and (
            written := _clock_text(text) or self._terms(text.removeprefix("PT"))
        ):
            return written
        raise RefusedError(f"The time {quote(text)} is not a number. Write it as 1.5, 90s or 1:30.")

    def _terms(self, text: str) -> WrittenTime | None:
        """`90`, `1.5 min`, `1 min 30 s` or `1min30`."""
        terms, at = [], 0
        while at < len(text):
            if not (term := _TERM.match(text, at)):
                return None
            scale = unit_word(_PRIMES.get(term[2], term[2])) if term[2] else None
            if term[2] and not scale:
                return None
            terms.append(WrittenTime(self.number(term[1]), scale))
            at = term.end()
        if len(terms) == 1:
            return terms[0]
        if [term.scale for term in terms] == [Scale.of("min"), None] and terms[1].number < 60:
            terms[1] = terms[1]._replace(scale=SECONDS)
        sizes = [term.scale.ticks for term in terms if term.scale]
        if len(sizes) < len(terms) or sizes != sorted(set(sizes), reverse=True):
            return None
        return WrittenTime(
            Decimal(sum(term.ticks(SECONDS) for term in terms)) / TICKS["s"], SECONDS
        )


def _own_mark(amount: str) -> str | None:
    """The decimal mark, where the number leaves no doubt about it."""
    marks = re.findall("[.,]", amount)
    if not marks or _DOUBTFUL.fullmatch(amount):
        return None
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    return str(marks[-1])


def _clock_cell(cell: time | timedelta | datetime) -> WrittenTime:
    if isinstance(cell, datetime):
        raise RefusedError(
            f"The time is the date {cell}. Format the cell as a number; type it again."
        )
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell) - datetime.min  # noqa: DTZ901
    if cell < timedelta():
        raise RefusedError("The time is negative. A time is 0 or more.")
    return WrittenTime(Decimal(cell // timedelta(microseconds=1)) / 10**6, SECONDS, has_hours=True)


def _clock_text(text: str) -> WrittenTime | None:
    # Data frames write `0 days 00:01:30`, and American spreadsheets `12:01:30 AM`.
    clock = _CLOCK.fullmatch(re.sub(r"^(?:0 days? |12(:.*:.*) AM$)", r"0\1", text))
    if not clock or (clock[4] and unit_word(clock[4]) != Scale.of("min")):
        return None
    seconds = (int(clock[1] or 0) * 60 + int(clock[2])) * 60 + Decimal(clock[3].replace(",", "."))
    return WrittenTime(seconds, SECONDS, has_hours=clock[1] is not None)


def figure(cell: Cell) -> float | None:
    """Roughly the number or the time in a cell, for weighing evidence. Nothing stored uses it."""
    if isinstance(cell, float) and 0 <= cell < 1e15:
        return cell
    if cell == "":
        return None
    if isinstance(cell, str) and (plain := _ROUGH.fullmatch(cell)):
        return float(plain[1].replace(",", "."))
    try:
        written = Notation(".").time(cell)
    except RefusedError:
        return None
    return float(written.number) * float((written.scale or SECONDS).ticks / SECONDS.ticks)


def is_time(cell: Cell) -> bool:
    return figure(cell) is not None


def whole_number(text: str, what: str) -> int:
    if not (digits := re.fullmatch(r"([0-9]{1,9})(\.0*)?", text.strip())):
        raise RefusedError(f"The {what} {quote(text)} is not a whole number.")
    return int(digits[1])
