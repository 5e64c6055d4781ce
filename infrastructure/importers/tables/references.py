"""Cells that name tasks: one id, or a list in any of the usual ways."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Literal, TypeAlias

from ....domain.errors import RefusedError
from ....domain.text import MAX_LABEL_LENGTH, natural
from ..findings import quote
from ..meanings import is_no_task
from ..sheets.cells import Cell, checked_label
from ..vocabulary import AND, THROUGH

Dash: TypeAlias = Literal["and", "through"] | None
"""What the dash in `1-3` means in a column, where that shows."""

_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_ITEMS = re.compile(r"[,;\r\n|、，；]")
_JOINERS = re.compile(rf"\s+(?:(?:{'|'.join(AND.split())})\s+)?|[/+&]", re.IGNORECASE)
_DASH = re.compile(r" ?[-–—] ?")
_THROUGH = re.compile(rf" ?(?:\.\.\.?|…|[~～]) ?| (?:{'|'.join(THROUGH.split())}) ", re.IGNORECASE)
# `and 3`, `#3`, `Task 3`, and a project planner's finish-to-start link, `3FS`.
_ORNAMENT = re.compile(rf"^(?:(?:{'|'.join(AND.split())}|tasks?) +|#)|(?<=\d)FS$", re.IGNORECASE)
_WRAPPING = " \t[](){}'\"‘’“”"


def write_list(ids: Sequence[str], known: Collection[str]) -> str:
    """A list that `TaskIds.several` reads back exactly, whatever the ids hold."""
    plain = ", ".join(ids)
    if all(re.fullmatch(r"\w[\w.-]*", task) for task in ids) and (
        len(ids) < 2 or plain not in known
    ):
        return plain
    return ", ".join('"{}"'.format(task.replace('"', '""')) for task in ids)


def _loose(text: str) -> str:
    """Without what spreadsheets and typists change: case, spaces, and the zeros of 007 or 7.0."""
    text = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"(?<![\d.])0+(?=\d)|\.0*$|(?<!\d)\s+|\s+(?!\d)", "", text)


class TaskIds:
    def __init__(self, ids: Iterable[str], names: Mapping[str, str] | None = None) -> None:
        self._ids = dict.fromkeys(ids)
        self._names = names or {}

    def including(self, ids: Iterable[str]) -> "TaskIds":
        return TaskIds([*self._ids, *ids], self._names)

    def find(self, text: str) -> str | None:
        if text in self._ids:
            return text
        return self._loosely.get(_loose(text)) if text else None

    def one(self, cell: Cell) -> str:
        text = checked_label(cell)
        if not text:
            raise RefusedError("No task is named. Write its id in every row.")
        if (task := self.find(text)) is None:
            raise self._unknown([text])
        return task

    def several(self, cell: Cell, dash: Dash = None) -> list[str]:
        text = checked_label(cell)
        if isinstance(cell, float) and not cell.is_integer():
            return [self._fraction(text)]
        if text.startswith('"') and not _QUOTED.sub("", text).strip(", "):
            quoted = [item.replace('""', '"') for item in _QUOTED.findall(text)]
            if all(item in self._ids for item in quoted):
                return quoted
        items = [item.strip() for item in _ITEMS.split(text)]
        if task := self.find(text):
            if len(items) > 1 and all(item in self._ids for item in items):
                raise RefusedError(
                    f"{quote(text)} is both an id and a list. Put each id in quotes."
                )
            return [task]
        found = [(item, self._item(item, dash)) for item in items]
        # Beside other tasks, 0 is not a way to write none.
        is_list = any(tasks for _, tasks in found)
        unknown = [i for i, tasks in found if tasks is None or (is_list and i == "0" and not tasks)]
        if unknown:
            raise self._unknown(unknown)
        if len(items) == 2 and items[0] == items[1] and f"{items[1]}0" in self._ids:
            raise RefusedError(f"{text} may be {text}0, shortened by a spreadsheet. Type it again.")
        return [task for _, tasks in found for task in tasks or ()]

    def resolves(self, cell: Cell) -> bool:
        try:
            self.several(cell, "and")
        except RefusedError:
            return False
        return True

    def dash_in(self, cells: Iterable[Cell]) -> Dash:
        """Lists such as `2-3-7` use the dash to separate; lists such as `2, 5-7` for a range."""
        texts = {cell.strip() for cell in cells if isinstance(cell, str)} - self._ids.keys()
        chains = (_DASH.split(text) for text in texts)
        separates = any(len(chain) > 2 and all(map(self.find, chain)) for chain in chains)
        if separates == any(_ITEMS.search(text) for text in texts):
            return None
        return "and" if separates else "through"

    def _item(self, text: str, dash: Dash) -> list[str] | None:
        if task := self.find(text) or self.find(text := text.strip(_WRAPPING)):
            return [task]
        if is_no_task(text):
            return []
        if len(text) < MAX_LABEL_LENGTH and (bare := _ORNAMENT.sub("", text)) != text:
            return self._item(bare, dash) or None
        ends = [self.find(end) for end in _THROUGH.split(text)]
        if len(ends) == 2 and ends[0] and ends[1]:
            return self._range(ends[0], ends[1]) or None
        if dashed := self._dashed(text, dash):
            return dashed
        pieces = _JOINERS.split(text)
        if len(pieces) == 1:
            return None
        found = [self._item(piece, dash) for piece in pieces]
        return None if None in found else [task for tasks in found for task in tasks or ()]

    def _dashed(self, text: str, dash: Dash) -> list[str] | None:
        chain = [self.find(piece) for piece in _DASH.split(text)]
        if not all(chain):
            return None
        tasks = [task for task in chain if task]
        if len(tasks) != 2 or dash == "and" or len(span := self._range(*tasks)) <= 2:
            return tasks
        if dash == "through":
            return span
        first, last = tasks
        raise RefusedError(
            f"{quote(text)} may be two tasks or a range. "
            f"Write `{first}, {last}` or `{first} to {last}`."
        )

    def _range(self, first: str, last: str) -> list[str]:
        ordered, index = self._sorted
        return ordered[index[first] : index[last] + 1]

    def _fraction(self, text: str) -> str:
        if text in self._ids and f"{text}0" not in self._ids:
            return text
        listed = text.replace(".", ",")
        either = f"{text} or {text}0" if text in self._ids else f"`{listed}` or `{listed}0`"
        raise RefusedError(
            f"The cell holds the number {text}: the spreadsheet took what was typed for a decimal, "
            f"and it may have been {either}. Format the column as text, and type it again."
        )

    def _unknown(self, texts: Sequence[str]) -> RefusedError:
        message = f"There is no task {' or '.join(map(quote, texts[:5]))}."
        longest = max(map(len, self._ids), default=0)
        if re.fullmatch(r"\d+\.\d+|\d{4,}", texts[0]) and len(texts[0]) > longest:
            message += " A spreadsheet may have made a number or a date of a list such as 2,3."
        return RefusedError(message)

    @cached_property
    def _sorted(self) -> tuple[list[str], dict[str, int]]:
        ordered = sorted(self._ids, key=lambda task: (task.isalpha() and len(task), natural(task)))
        return ordered, {task: at for at, task in enumerate(ordered)}

    @cached_property
    def _loosely(self) -> dict[str, str | None]:
        """Ids, and then names. A spelling that two tasks share finds neither."""
        found: dict[str, str | None] = {}
        for spellings in self._names, {task: task for task in self._ids}:
            own: dict[str, str | None] = {}
            for task, text in spellings.items():
                if text and (text == task or any(map(str.isalpha, text))):
                    key = _loose(text)
                    own[key] = None if key in own else task
            found |= own
        return found
