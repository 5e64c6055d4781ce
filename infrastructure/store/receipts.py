"""The receipts of writes that had an idempotency key, as rows. A key can have only one."""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from eventsourcing.persistence import StoredEvent

from ...application.errors import StoreError
from ...application.ports import Receipt
from ...domain.hints import Hint, Message, Option, Remedy
from .database import PAGE, RECEIPTS, Database


def receipt_row(receipt: Receipt) -> StoredEvent:
    told = [list(map(_write_notice, texts)) for texts in (receipt.notices, receipt.notes)]
    content = [receipt.product, receipt.revision, receipt.stored, *told]
    return StoredEvent(receipt.key, 1, receipt.request, json.dumps(content).encode())


def read_receipt(row: StoredEvent) -> Receipt:
    try:
        product, revision, stored, *told = json.loads(row.state)
        notices, notes = (tuple(_read_notice(*each) for each in texts) for texts in told)
        key, request = str(row.originator_id), row.topic
        return Receipt(str(product), int(revision), int(stored), notices, notes, key, request)
    except (TypeError, ValueError):
        raise StoreError(
            "The idempotency key has been used, but the record of what came of it is damaged."
        ) from None


def receipts_up_to(database: Database, heads: Mapping[str, int]) -> list[StoredEvent]:
    """All but those of writes that came after these revisions."""
    query = f"SELECT * FROM {RECEIPTS} WHERE originator_id > ? ORDER BY 1 LIMIT {PAGE}"
    rows: list[StoredEvent] = []
    while page := database.select(query, rows[-1].originator_id if rows else ""):
        rows += (StoredEvent(*values) for values in page)
    return [row for row in rows if not _is_later(row, heads)]


def _is_later(row: StoredEvent, heads: Mapping[str, int]) -> bool:
    with suppress(StoreError):
        receipt = read_receipt(row)
        return receipt.revision > heads.get(receipt.product, 0)
    return False


def _write_notice(text: str) -> list[object]:
    return [text, *map(_write_part, Message(text).parts)]


def _write_part(part: str | Hint) -> object:
    if isinstance(part, Option):
        return {"option": part}
    return part if isinstance(part, str) else {"remedy": [part.remedy.name, *part.subjects]}


def _read_notice(text: str, *parts: Any) -> str:
    """With its hints, for a front end to word; or as text, if this release lacks one of them."""
    try:
        return Message(*map(_read_part, parts))
    except LookupError:
        return text


def _read_part(part: Any) -> str | Hint:
    if isinstance(part, str):
        return part
    if "option" in part:
        return Option(*part["option"])
    name, *subjects = part["remedy"]
    return Remedy[name](*subjects)
