"""The table of edits. The command line, the workbench and `apply` all build commands from it."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from importlib import import_module
from types import NoneType, UnionType
from typing import Any, NamedTuple, get_args, get_origin

from attrs import NOTHING, fields

from ..errors import RefusedError
from ..wording import listing, shorten
from .base import Command


class Argument(NamedTuple):
    """A field of an edit's class."""

    name: str
    types: tuple[object, ...]
    is_required: bool

    @property
    def is_list(self) -> bool:
        return Sequence[str] in self.types

    @property
    def entry(self) -> "Argument | None":
        """What each value is, if it is a mapping from names."""
        kinds = (get_args(each)[1] for each in self.types if get_origin(each) is Mapping)
        return next((Argument(self.name, _alternatives(kind), True) for kind in kinds), None)

    def read(self, value: object) -> object:
        """The value, if it is of the right type. A whole number may stand for an id."""
        if value is None and NoneType in self.types:
            return None
        if entry := self.entry:
            if not isinstance(value, Mapping):
                raise RefusedError(f"{self.name!r} takes an object, not {spell_json(value)}.")
            return {name: entry.read(each) for name, each in value.items()}
        if self.is_list:
            each = Argument(self.name, (str,), True)
            return [*map(each.read, value if isinstance(value, list | tuple) else [value])]
        if type(value) in self.types:
            return value
        if type(value) is int and str in self.types:
            return str(value)
        wanted = " or ".join(dict.fromkeys(_TYPE_NAMES[each] for each in self.types))
        wanted = wanted.replace("a whole number or a number", "a number")
        raise RefusedError(f"{self.name!r} takes {wanted}, not {spell_json(value)}.")


class Edit(NamedTuple):
    name: str
    """Of its class, which is also its name in JSON."""
    module: str
    """Imported only when the edit is made, to keep the other commands quick to start."""
    form: str
    """Its name in the workbench's routes."""

    @property
    def command(self) -> Any:
        return getattr(import_module(f".{self.module}", __package__), self.name)

    @property
    def arguments(self) -> list[Argument]:
        return [
            Argument(each.name, _alternatives(each.type), each.default is NOTHING)
            for each in fields(self.command)
        ]

    def build(self, given: Mapping[str, object]) -> Command:
        """The command, once the names and types of its arguments have been checked."""
        known = {each.name: each for each in self.arguments}
        for name in given:
            if name not in known:
                raise RefusedError(_unknown("argument", name, known))
        if missing := [name for name in known if known[name].is_required and name not in given]:
            raise RefusedError(f"It needs {listing(map(repr, missing))}.")
        command: Command = self.command(**{name: known[name].read(given[name]) for name in given})
        return command


EDITS = {
    edit.name: edit
    for edit in (
        Edit("AddTask", "tasks", "add-task"),
        Edit("EditTask", "tasks", "edit-task"),
        Edit("RemoveTask", "tasks", "remove-task"),
        Edit("SplitTask", "splitting", "split-task"),
        Edit("AddPart", "tasks", "add-part"),
        Edit("RemovePart", "tasks", "remove-part"),
        Edit("Link", "precedences", "link"),
        Edit("ChainTasks", "precedences", "chain"),
        Edit("Unlink", "precedences", "unlink"),
        Edit("SetLine", "line", "line"),
        Edit("SetLimit", "line", "limit"),
        Edit("LockTask", "constraints", "lock"),
        Edit("UnlockTask", "constraints", "unlock"),
        Edit("GroupTasks", "constraints", "group"),
        Edit("UngroupTasks", "constraints", "ungroup"),
        Edit("AddFixture", "constraints", "add-fixture"),
        Edit("EditFixture", "constraints", "edit-fixture"),
        Edit("RemoveFixture", "constraints", "remove-fixture"),
        Edit("KeepApart", "apart", "keep-apart"),
        Edit("RemoveApart", "apart", "remove-apart"),
        Edit("AddModel", "models", "add-model"),
        Edit("EditModel", "models", "edit-model"),
        Edit("RemoveModel", "models", "remove-model"),
        Edit("SetMix", "models", "mix"),
        Edit("SetCap", "floor", "cap"),
        Edit("SetEquipment", "floor", "equipment"),
        Edit("RemoveEquipment", "floor", "remove-equipment"),
        Edit("NameStation", "floor", "name-station"),
        Edit("MoveEarlier", "listing", "earlier"),
        Edit("MoveLater", "listing", "later"),
        Edit("SortList", "listing", "sort"),
        Edit("MoveTasks", "plan", "move"),
        Edit("KeepPlan", "plan", "keep-plan"),
        Edit("ClearPlan", "plan", "clear-plan"),
        Edit("MakeManual", "plan", "manual"),
        Edit("RepairPlan", "plan", "repair-plan"),
        Edit("SetTitle", "product", "title"),
        Edit("Archive", "product", "archive"),
        Edit("Unarchive", "product", "unarchive"),
        Edit("RequireReasons", "product", "reasons"),
    )
}
_TYPE_NAMES: dict[object, str] = {
    str: "text in quotes",
    int: "a whole number",
    float: "a number",
    Decimal: "a number",
    bool: "true or false",
    NoneType: "null",
}


def find_edit(name: str) -> Edit:
    if name not in EDITS:
        raise RefusedError(_unknown("edit", name, EDITS))
    return EDITS[name]


def name_edit(number: int, name: str = "") -> str:
    """How a message points to one edit of a list."""
    return f"Edit {number} ({name})" if name else f"Edit {number}"


def spell_json(value: object) -> str:
    """A value as JSON has it, or just its kind where it could be long."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return shorten(repr(value) if isinstance(value, str) else str(value), 60)


def _alternatives(kind: object) -> tuple[object, ...]:
    return get_args(kind) if isinstance(kind, UnionType) else (kind,)


def _unknown(what: str, name: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    names = {each.lower(): each for each in known}
    near = get_close_matches(name.lower(), names, 1)
    choices = f"The {what}s are {listing(known, len(names))}." if names else "It takes none."
    advice = f"Did you mean {names[near[0]]!r}?" if near else choices
    return f"There is no {what} {spell_json(name)}. {advice}"
