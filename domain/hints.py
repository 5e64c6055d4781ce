"""Advice on what to do next, which each front end puts in the words of its own controls."""

from collections.abc import Callable, Iterable
from enum import Enum, unique
from typing import Literal, NamedTuple, Self, TypeAlias

OptionName: TypeAlias = Literal[
    "at",
    "columns",
    "cycle",
    "decimal",
    "dry_run",
    "encoding",
    "manual",
    "port",
    "positions",
    "precedences",
    "prefer",
    "proxy",
    "reason",
    "rows",
    "settle",
    "sheet",
    "skip_rows",
    "spread",
    "stations",
    "transpose",
    "unit",
    "units",
    "update",
    "url",
]


class Option(NamedTuple):
    """An option of the request that was made, by its name in Python, and perhaps a value for it."""

    name: OptionName
    value: str = ""


@unique
class Remedy(Enum):
    """Something to do, in words that need no front end. Call it with what it is done to."""

    ADD_PRECEDENCES = "A second file, given as `precedences`, adds them."
    ADD_USER = "Add one to the store's accounts."
    ALLOW_PROBLEMS = "Pass `allow_problems=True` to save it all the same."
    BACK_UP = "a backup is a copy of the store without it"
    CHOOSE_COLUMN = "Map {0!r} to a header or a letter in `columns`."
    CHOOSE_DIRECTION = "map 'predecessors' or 'successors' to {0!r} in `columns`, or to 'none'"
    CHOOSE_ENCODING = "Try utf-8, cp1252 or cp932."
    CHOOSE_PRODUCT = "Name the one that you mean."
    CHOOSE_TARGET = "Merge it into the product that is to take the changes."
    CLEAR_PLAN = "If you clear the plan, every edit balances the line from scratch."
    COMPARE = "Comparing {0}@latest with {1}@latest shows how they differ."
    CONVERT_UNIT = "setting the line's unit to {0} converts the times afterwards"
    CREATE_PRODUCT = "Create one, or import a file."
    CREATE_STORE = "Open it with `create=True` to make one, or name another."
    EDIT_CONSTRAINTS = "Make that change in the product"
    EDIT_PLAN = "Move tasks in the product"
    EDIT_TASK = "Edit that task, or choose another id."
    EXPORT_JSON = "Linewright's own JSON export"
    FOLLOW_DEMAND = "set the line's demand to {0} again"
    GIVE_CYCLE = "Give one, or a goal that minimises the cycle for a number of stations."
    GO_PARALLEL = "allow parallel positions"
    IMPORT_AS_ANOTHER = "import it under another product name"
    LIST_IDS = "the product's ids"
    LIST_TASKS = "Check the id against the product's tasks."
    MOVE_TASK = "Moving it to position {1} tries it by moving other tasks."
    OMIT_COLUMN = "`columns={{{0!r}: 'none'}}`"
    OPEN_REVISION = "pass `at={0}`"
    OPTIMIZE = "try optimising"
    READ_LOG = "the log shows which"
    REMOVE_FIXTURE = "Remove that fixture first."
    REPORT_COMPARE = "The compare report sets two products side by side."
    REPORT_EARLIER = "For an earlier state, use `at`."
    SET_CYCLE = "Set one in the line's settings."
    SET_SIDES = "Setting the line's sides to 2 changes that."
    SET_UNIT = "by setting the line's unit"
    SPLIT_TASK = "split task {0}"
    UNARCHIVE = "Bring it back first, with `Unarchive`."
    UNLOCK = "Unlock it first."
    USE_COLUMNS = "`columns={{{0!r}: {1!r}}}`"

    def __call__(self, *subjects: object) -> "Suggestion":
        return Suggestion(self, tuple(map(str, subjects)))


class Suggestion(NamedTuple):
    """A remedy, with the ids, names or numbers that its wording needs."""

    remedy: Remedy
    subjects: tuple[str, ...]


Hint: TypeAlias = Option | Suggestion


class Message(str):
    """Text and hints. As a string it is worded for Python, and for files that outlive a front end.

    An f-string or `str.join` keeps only that wording, so build on one with `Message` or `joined`.
    """

    parts: tuple[str | Hint, ...]

    def __new__(cls, *parts: str | Hint) -> Self:
        flat = [p for part in parts for p in (part.parts if isinstance(part, Message) else [part])]
        message = super().__new__(cls, _spell(flat, _plainly))
        message.parts = tuple(flat)
        return message


def joined(separator: str, pieces: Iterable[str | Hint]) -> Message:
    return Message(*[part for piece in pieces for part in (separator, piece)][1:])


def worded(text: str, word_hint: Callable[[Hint], str]) -> str:
    """Only the hints are put into words. The rest, which may be a user's, is never looked into."""
    return _spell(text.parts, word_hint) if isinstance(text, Message) else text


def _spell(parts: Iterable[str | Hint], word_hint: Callable[[Hint], str]) -> str:
    text = ""
    for part in parts:
        if isinstance(part, Hint):
            words = word_hint(part)
            text += words[0].upper() + words[1:] if text.endswith(". ") else words
        else:
            text += str(part)
    return text


def _plainly(hint: Hint) -> str:
    match hint:
        case Option(name, value):
            return f"`{name}={value!r}`" if value else f"`{name}`"
        case Suggestion(remedy, subjects):
            return remedy.value.format(*subjects)
