"""Changes and snapshots as bytes, sealed with a digest. `format.py` says what they hold."""

import json
import zlib
from collections.abc import Callable
from hashlib import sha256
from typing import Any, TypeAlias

from attrs import evolve as replace

from ...application.ports import Snapshot
from ...domain.events import differences, evolve
from ...domain.history.change import Change
from ...domain.model.product import Product
from .format import CHANGE, EVENT_RUN, FORMAT
from .forms import Record
from .trailers import fold_trailers, unfold_trailers

_Rewrite: TypeAlias = Callable[[dict[str, Any]], None]

_UNREADABLE = ArithmeticError, AttributeError, LookupError, TypeError, ValueError
_OPENING = b'{"digest":"'
_BODY = len(_OPENING) + 64 + len(b'",')


class AlteredError(Exception):
    """The bytes do not match their digest."""


class UnknownError(Exception):
    """The bytes are intact, but hold something that this release does not know."""


def encode_change(change: Change) -> tuple[Change, bytes]:
    """The change with its digest, and its stored form."""
    digest, data = encode_record(CHANGE, change, fold_trailers)
    return replace(change, digest=digest), data


def decode_change(data: bytes) -> Change:
    change: Change = decode_record(CHANGE, data, unfold_trailers)
    return change


def encode_record(record: Record, value: object, fold: _Rewrite | None = None) -> tuple[str, bytes]:
    """The digest and the stored form of anything that has a `digest`."""
    content = record.write(value)
    del content["digest"]
    if fold:
        fold(content)
    return _seal({"format": FORMAT, **content})


def decode_record(record: Record, data: bytes, unfold: _Rewrite | None = None) -> Any:
    digest, content = _unseal(data)
    try:
        if content.pop("format") != FORMAT:
            raise ValueError("a later format")
        content["digest"] = digest
        if unfold:
            unfold(content)
        return record.read(content)
    except _UNREADABLE as error:
        raise UnknownError(str(error)) from error


def encode_snapshot(snapshot: Snapshot) -> bytes:
    """A snapshot is the shortest run of events that builds the state, so it needs no format."""
    assert snapshot.product
    events = differences(Product(), snapshot.product)
    content = {"after": snapshot.digest, "events": EVENT_RUN.write(events)}
    return zlib.compress(_seal(content)[1], 1)


def decode_snapshot(revision: int, data: bytes) -> Snapshot:
    try:
        _, content = _unseal(zlib.decompress(data))
        events = EVENT_RUN.read(content["events"])
        return Snapshot(revision, content["after"], evolve(Product(), events))
    except (AlteredError, zlib.error, *_UNREADABLE):
        return Snapshot(revision, "", None)


def needle(text: str) -> bytes:
    """The bytes that a stored change holds wherever it holds exactly this string."""
    return json.dumps(text, ensure_ascii=False).encode(errors="replace")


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
