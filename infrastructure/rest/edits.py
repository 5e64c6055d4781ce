"""The edits of the table, as JSON Schema and as a field of a body."""

from collections.abc import Sequence
from decimal import Decimal
from types import NoneType
from typing import Any

from marshmallow import fields, validate

from ...domain.commands.base import Command
from ...domain.commands.table import Argument, Edit
from ..documents import Document
from ..importers.edit_list import MAX_EDITS, read_commands

_JSON_TYPES: dict[object, tuple[str, ...]] = {
    # A whole number may stand for an id, and one id for a list of them.
    str: ("string", "integer"),
    Sequence[str]: ("array", "string", "integer"),
    int: ("integer",),
    float: ("number",),
    Decimal: ("number",),
    bool: ("boolean",),
    NoneType: ("null",),
}


class EditsField(fields.List[Any]):
    def __init__(self, **more: Any) -> None:
        each = fields.Raw(metadata={"allOf": [reference("Edit")]})
        super().__init__(each, validate=validate.Length(max=MAX_EDITS), **more)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Command | None]:
        if not isinstance(value, list):
            raise self.make_error("invalid")
        return [*read_commands(value, "The list")]


def reference(name: str) -> Document:
    return {"$ref": f"#/components/schemas/{name}"}


def edit_schema(edit: Edit) -> Document:
    arguments = edit.arguments
    return {
        "type": "object",
        "description": " ".join(edit.command.__doc__.split()),
        "properties": {"edit": {"const": edit.name}} | {a.name: _schema(a) for a in arguments},
        "required": ["edit", *(each.name for each in arguments if each.is_required)],
        "additionalProperties": False,
    }


def _schema(argument: Argument) -> Document:
    types = (name for kind in argument.types for name in _JSON_TYPES.get(kind, ("object",)))
    schema: Document = {"type": list(dict.fromkeys(types))}
    if argument.is_list:
        schema["items"] = {"type": list(_JSON_TYPES[str])}
    if argument.entry:
        schema["additionalProperties"] = _schema(argument.entry)
    return schema
