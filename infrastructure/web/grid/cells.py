"""Reading the text of one cell as the argument of an edit."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ....domain.errors import RefusedError
from ....domain.model.times import Unit
from ...importers.meanings import clock_form, header_unit, is_given, is_none, side_word
from ...importers.numbers import Notation, figure
from ...importers.sheets.cells import is_error
from ...importers.tables.details import cell_class, listed_needs
from ..fields import listed_words
from ..pages.columns import GridColumn
from .model_times import SKIPS

_TIMES = ("time", "times")
_FIGURE = re.compile(r"-?\d*[.,]?\d+")
_DOUBTFUL = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}")


class CellReader(NamedTuple):
    """How the cells of one column are read."""

    column: GridColumn
    mark: str | None = None
    """The decimal mark, where the cells show it."""
    unit: Unit | None = None
    """The unit that a pasted header states."""
    clock: Unit | None = None
    """Likewise, of the first figure in `1:30`."""
    in_per_cent: bool = False
    """Whether a rate of `30` is 30%."""
    is_foreign: bool = False
    """Whether it came under another header than the table's, and so in the words of a file."""

    @classmethod
    def of(cls, column: GridColumn, texts: Sequence[str], header: str = "") -> "CellReader":
        mark = Notation.of(texts, None).mark if column.is_number else None
        if column.holds not in _TIMES or _is_bare_title(column, header):
            in_per_cent = bool(header) and column.key == "rate" and _are_per_cent(texts, header)
            is_foreign = bool(header) and not _is_bare_title(column, header)
            return cls(column, mark, in_per_cent=in_per_cent, is_foreign=is_foreign)
        scale = header_unit(header)
        if scale and scale.name != scale.unit:
            raise RefusedError(
                f"The header {header!r} counts in {scale.name}. Give the times in s, min, h or TMU."
            )
        return cls(column, mark, scale.unit if scale else None, clock_form(header))

    def argument(self, text: str) -> dict[str, Any]:
        """For `EditTask`, which checks it. A blank removes what the task had."""
        column, detail = self.column, self.column.detail
        if is_error(text) or re.fullmatch("#{3,}", text):
            raise RefusedError(f"The spreadsheet shows {text} in place of a value.")
        if column.holds == "times" and text and is_none(text):
            text = SKIPS
        elif column.key in ("rate", "spread") and not is_given(text):
            text = ""
        elif column.is_number:
            text = self._number(text)
        if detail and detail.of.is_mapping:
            return {detail.of.attribute: {detail.title: text or None}}
        match column.key:
            case "time" if not text:
                raise RefusedError("The time is missing. Write 0 for a task that takes none.")
            case "side":
                return {"side": side_word(text) or text or "E"}
            case "rate":
                return {"rate": text or "100%"}
            case "needs" if self.is_foreign:
                return {"needs": listed_needs(text)}
            case "value" if "=" not in text and not re.search(r"\d", text):
                return {"value": cell_class(text) or text * is_given(text)}
            case "needs":
                return {"needs": listed_words(text, "needs")}
        return {column.key: text}

    def model_time(self, text: str) -> str:
        return str(self.argument(text)["times"][self.column.title])

    def _number(self, text: str) -> str:
        if ":" in text:
            return text + (self.clock or self.unit or "") * text[-1].isdigit()
        if not _FIGURE.fullmatch(text):
            return text
        if self.clock:
            raise RefusedError(f"Its header asks for a time such as 1:30, not {text}.")
        if (doubt := _DOUBTFUL.fullmatch(text)) and doubt[1] != self.mark:
            whole = text.replace(doubt[1], "")
            raise RefusedError(
                f"{text} may be about {text[:-4]}, or {whole}. Write {text}0 or {whole}."
            )
        return text.replace(",", ".") + (self.unit or "%" * self.in_per_cent)


def _are_per_cent(rates: Sequence[str], header: str) -> bool:
    bare = [number for text in rates if "%" not in text and (number := figure(text))]
    return max(bare, default=0) > 1 and (min(bare) > 1 or "%" in header)


def _is_bare_title(column: GridColumn, header: str) -> bool:
    """A model may be named `S` or `Mini M`."""
    return bool(column.detail) and header.strip().casefold() == column.title.casefold()
