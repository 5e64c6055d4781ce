"""Reading a request's query and body strictly: what is not understood is never ignored."""

from decimal import Decimal
from typing import Any, ClassVar, NoReturn

from flask import Request
from marshmallow import RAISE, Schema, ValidationError, fields, validate
from webargs.flaskparser import FlaskParser
from werkzeug.exceptions import BadRequest

from ...domain.commands.table import spell_value
from ...domain.errors import RefusedError
from ...domain.text import check_text
from ..importers.edit_list import parse_json, repeated_keys

PAGE_SIZE = 100
LARGEST_PAGE = 1000


class StrictParser(FlaskParser):
    DEFAULT_UNKNOWN_BY_LOCATION: ClassVar = {"query": RAISE, "json": RAISE, "form": RAISE}  # type: ignore[misc]

    def load_json(self, req: Request, schema: Schema) -> object:
        """Whatever type it is said to have. Numbers are read exactly, and no body is `{}`."""
        if not (data := req.get_data()):
            return {}
        try:
            body = parse_json(data, "The body")
        except RefusedError as error:
            raise BadRequest(str(error)) from None
        if repeated := repeated_keys(body):
            raise BadRequest(f"The body gives {spell_value(repeated[0])} more than once.")
        return body if body is not None else ()

    def load_querystring(self, req: Request, schema: Schema) -> object:
        for name, values in req.args.lists():
            if values[1:] and not isinstance(schema.fields.get(name), fields.List):
                raise BadRequest(f"The query gives {spell_value(name)} more than once.")
        return super().load_querystring(req, schema)

    def handle_error(self, error: ValidationError, *_: Any, **__: Any) -> NoReturn:
        raise error


class TextField(fields.String):
    """Text that either engine can look up."""

    def _deserialize(self, *given: Any, **more: Any) -> str:
        text = super()._deserialize(*given, **more)
        try:
            return check_text(text, "value")
        except RefusedError as error:
            raise ValidationError(str(error)) from None


class FlagField(fields.Boolean):
    """In a body: true or false, and not 1 or "yes"."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> bool:
        if not isinstance(value, bool):
            raise self.make_error("invalid")
        return value


class TextOrNumberField(fields.Raw):
    """A time, or a REF, for the use case to read as it reads what is typed."""

    def __init__(self, about: str, *, required: bool = False) -> None:
        metadata = {"description": about, "type": ["string", "number"]}
        super().__init__(required=required, metadata=metadata)

    def _deserialize(self, value: Any, *given: Any, **more: Any) -> str:
        is_number = type(value) in (int, Decimal)
        return TextField().deserialize(str(value) if is_number else value)


def text(about: str, **more: Any) -> TextField:
    return TextField(metadata={"description": about}, **more)


def choice(about: str, choices: tuple[str, ...], **more: Any) -> TextField:
    return text(about, validate=validate.OneOf(choices), **more)


def flag(about: str) -> FlagField:
    return FlagField(load_default=False, metadata={"description": about})


def whole(about: str, least: int, most: int, *, strict: bool = True, **more: Any) -> fields.Integer:
    """In a query, where everything is text, it cannot be `strict`."""
    limits = validate.Range(least, most)
    return fields.Integer(strict=strict, validate=limits, metadata={"description": about}, **more)


class AtQuery(Schema):
    at = text("A REF. By default, the latest revision.")


class PageQuery(Schema):
    after = text("The `next` of the page before.")
    limit = whole("The most items.", 1, LARGEST_PAGE, strict=False, load_default=PAGE_SIZE)


class WriteBody(Schema):
    reason = text("Why, for the history.", allow_none=True)
    dry_run = flag("Give the usual outcome, and store nothing.")
