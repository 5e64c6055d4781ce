"""Reading a request's query and body strictly: what is not understood is never ignored."""

from decimal import Decimal
from typing import Any, ClassVar, NoReturn

from flask import Request
from marshmallow import RAISE, Schema, ValidationError, fields, validate
from webargs.flaskparser import FlaskParser
from werkzeug.datastructures import CombinedMultiDict, MultiDict
from werkzeug.exceptions import BadRequest

from ...application.history.log import LogFilter
from ...domain.commands.table import spell_json
from ...domain.errors import RefusedError
from ...domain.text import check_text
from ..importers.edit_list import parse_json, repeated_keys

_MOST_DIGITS = 18
"""Beyond every limit here, and short of a number that would take long to write out."""


class StrictParser(FlaskParser):
    DEFAULT_UNKNOWN_BY_LOCATION: ClassVar = {"query": RAISE, "json": RAISE, "files": RAISE}  # type: ignore[misc]

    def load_json(self, req: Request, schema: Schema) -> object:
        """Whatever type it is said to have. Numbers are read exactly, and no body is `{}`."""
        if not (data := req.get_data()):
            return {}
        try:
            body = parse_json(data, "The body")
        except RefusedError as error:
            raise BadRequest(error.message) from None
        if repeated := repeated_keys(body):
            raise BadRequest(f"The body gives {spell_json(repeated[0])} more than once.")
        return body if body is not None else ()

    def load_querystring(self, req: Request, schema: Schema) -> object:
        return self._once_each(req.args, schema)

    def load_files(self, req: Request, schema: Schema) -> object:
        """With the other fields of the form."""
        return self._once_each(CombinedMultiDict([req.files, req.form]), schema)

    def _once_each(self, given: MultiDict[str, Any], schema: Schema) -> object:
        for name, values in given.lists():
            if values[1:] and not isinstance(schema.fields.get(name), fields.List):
                raise BadRequest(f"{spell_json(name)} is given more than once.")
        return self._makeproxy(given, schema)

    def handle_error(self, error: ValidationError, *_: Any, **__: Any) -> NoReturn:
        raise error


class TextField(fields.String):
    def _deserialize(self, *given: Any, **more: Any) -> str:
        text = super()._deserialize(*given, **more)
        try:
            return check_text(text, "value")
        except RefusedError as error:
            raise ValidationError(error.message) from None


class FlagField(fields.Boolean):
    """In a body: true or false, and not 1 or "yes"."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> bool:
        if not isinstance(value, bool):
            raise self.make_error("invalid")
        return value


class WholeField(fields.Integer):
    """As in JSON Schema, 2.0 is whole."""

    def _deserialize(self, value: Any, *given: Any, **more: Any) -> int:
        if isinstance(value, Decimal) and value.adjusted() < _MOST_DIGITS and value == int(value):
            value = int(value)
        return super()._deserialize(value, *given, **more)


class NumberField(fields.Float):
    """In a body: a number, and not text that holds one."""

    def _deserialize(self, value: Any, *given: Any, **more: Any) -> float:
        if isinstance(value, str):
            raise self.make_error("invalid")
        return super()._deserialize(value, *given, **more)


class TextOrNumberField(fields.Raw):
    """A time, or a REF, for the use case to read as it reads what is typed."""

    def __init__(self, about: str, **more: Any) -> None:
        metadata = {"description": about, "type": ["string", "number"]}
        super().__init__(metadata=metadata, **more)

    def _deserialize(self, value: Any, *given: Any, **more: Any) -> str:
        is_number = type(value) in (int, Decimal)
        return TextField().deserialize(str(value) if is_number else value)


def text(about: str, **more: Any) -> TextField:
    return TextField(metadata={"description": about}, **more)


def choice(about: str, choices: tuple[str, ...], **more: Any) -> TextField:
    return text(about, validate=validate.OneOf(choices), **more)


def flag(about: str) -> FlagField:
    return FlagField(load_default=False, metadata={"description": about})


def switch(about: str) -> fields.Boolean:
    """A flag in a query or a form."""
    return fields.Boolean(truthy={"true"}, falsy={"false"}, metadata={"description": about})


def preference(about: str) -> TextField:
    return choice(f"Settles conflicts: {about}", ("ours", "theirs"))


def sides_by_key() -> fields.Dict:
    about = "A side for each key in a conflict's `details`. `prefer` settles the rest."
    side = choice("The side that wins.", ("ours", "theirs"))
    return fields.Dict(TextField(), side, metadata={"description": about})


def whole(about: str, least: int, most: int, *, strict: bool = True, **more: Any) -> fields.Integer:
    """In a query, where everything is text, it cannot be `strict`."""
    limits = validate.Range(least, most)
    return WholeField(strict=strict, validate=limits, metadata={"description": about}, **more)


class AtQuery(Schema):
    at = text("A REF. By default, the latest revision.")


class FilterQuery(Schema):
    task = text("Only changes that concern this task.")
    author = text("Only this author's changes.")
    since = text("From this date or time on.")
    until = text("Up to and including this date or time.")
    kind = text("Only changes or events of this kind.")


def take_filter(asked: dict[str, Any]) -> LogFilter:
    """Takes the arguments of a `FilterQuery` out of those that were given."""
    return LogFilter(*(asked.pop(name, None) for name in LogFilter._fields))


class WriteBody(Schema):
    reason = text("Why, for the history.", allow_none=True)
    dry_run = flag("Give the usual outcome, and store nothing.")
