"""Changes and snapshots as bytes. docs/architecture.md describes the format, which is frozen."""

import json
import zlib
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from functools import cache
from hashlib import sha256
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from attrs import evolve as replace
from attrs import fields, has

from ...application.ports import Snapshot
from ...domain.events import EVENT_TYPES, Event, differences, evolve
from ...domain.history.change import Change
from ...domain.model.product import Product

FORMAT = 1

# Stores get e-mailed, so a stored name is only ever looked up here, never imported.
_EVENT_TYPES = {kind.name: kind for kind in EVENT_TYPES}
_OPENING = b'{"digest":"'
_BODY = len(_OPENING) + 64 + len(b'",')


class AlteredError(Exception):
    """The bytes do not match their digest."""


class UnknownError(Exception):
    """The bytes are intact, but hold something that this release does not know."""


def encode_change(change: Change) -> tuple[Change, bytes]:
    """The change with its digest, and its stored form."""
    content = _plain(change)
    del content["digest"]
    digest, data = _seal({"format": FORMAT, **content})
    return replace(change, digest=digest), data


def decode_change(data: bytes) -> Change:
    digest, content = _unseal(data)
    try:
        if content.pop("format") != FORMAT:
            raise ValueError("a later format")
        content["digest"] = digest
        change: Change = _reader(Change)(content)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise UnknownError(str(error)) from error
    return change


def encode_snapshot(change: Change, product: Product) -> bytes:
    """A snapshot is the shortest run of events that builds the state, so it needs no format."""
    content = {"after": change.digest, "events": _plain(differences(Product(), product))}
    return zlib.compress(_seal(content)[1], 1)


def decode_snapshot(revision: int, data: bytes) -> Snapshot:
    try:
        _, content = _unseal(zlib.decompress(data))
        events = map(_read_event, content["events"])
        return Snapshot(revision, content["after"], evolve(Product(), events))
    except (AlteredError, AttributeError, LookupError, TypeError, ValueError, zlib.error):
        return Snapshot(revision, "", None)


def needle(text: str) -> bytes:
    """The bytes that a stored change holds wherever it holds exactly this string."""
    return json.dumps(text, ensure_ascii=False).encode(errors="replace")


def plain_event(event: Event) -> dict[str, Any]:
    return {"event": event.name, **_plain_fields(event)}


def _seal(content: dict[str, Any]) -> tuple[str, bytes]:
    body = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()
    digest = sha256(body).hexdigest()
    return digest, _OPENING + digest.encode() + b'",' + body[1:]


def _unseal(data: bytes) -> tuple[str, dict[str, Any]]:
    body = b"{" + data[_BODY:]
    digest = sha256(body).hexdigest()
    if data[:_BODY] != _OPENING + digest.encode() + b'",':
        raise AlteredError
    try:
        return digest, json.loads(body.decode())
    except (ValueError, RecursionError) as error:
        raise AlteredError from error


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Event):
        return plain_event(value)
    if isinstance(value, datetime):
        return value.isoformat()
    return f"{value:f}" if isinstance(value, Decimal) else _plain_fields(value)


def _plain_fields(value: Any) -> dict[str, Any]:
    return {field.name: _plain(getattr(value, field.name)) for field in fields(type(value))}


def _read_event(content: dict[str, Any]) -> Event:
    name = content.pop("event")
    if name not in _EVENT_TYPES:
        raise ValueError(f"the event {name!r}")
    event: Event = _reader(_EVENT_TYPES[name])(content)
    return event


@cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    """A function from JSON to a value of the given type. It refuses fields that it does not know.

    cattrs does this job, but importing it and compiling its hooks would add about an eighth to the
    time of an everyday command.
    """
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        present = _reader(next(each for each in arguments if each is not NoneType))
        return lambda value: None if value is None else present(value)
    if origin is Literal:
        return {choice: choice for choice in arguments}.__getitem__
    if origin is tuple:
        item = _reader(arguments[0])
        return lambda values: tuple(map(item, values))
    if kind is Event:
        return _read_event
    if has(kind):
        named = {field.name: _reader(field.type) for field in fields(kind)}
        return lambda content: kind(**{name: named[name](content[name]) for name in content})
    if issubclass(kind, tuple):
        readers = [_reader(each) for each in kind.__annotations__.values()]
        return lambda values: kind(*[read(v) for read, v in zip(readers, values, strict=True)])
    read: Callable[[Any], Any] = datetime.fromisoformat if kind is datetime else kind
    return read
