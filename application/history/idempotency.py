"""Writes that are safe to repeat.

A write that has a key stores a receipt in the same transaction as its changes, and a store takes
one receipt for each key. So of all the tries, wherever they run, only one stores anything.
"""

from collections.abc import Callable, Sequence
from hashlib import sha256

from ...domain.errors import LinewrightError, RefusedError
from ...domain.history.change import Change
from ...domain.model.product import Product
from ...domain.projection.balance import balance
from ...domain.text import check_label
from ..editing.proposal import Outcome
from ..errors import KeyReusedError
from ..ports import Journal, Receipt, Services
from .timeline import Timeline


def write_once(
    services: Services, key: str, request: bytes, write: Callable[[Services], Outcome]
) -> Outcome:
    """`write` is given the services to write through."""
    key, journal = check_label(key, "idempotency key"), services.journal
    # No label holds a line break, so no two users' keys can be taken for each other.
    own_key = sha256(f"{services.author}\n{key}".encode()).hexdigest()
    fingerprint = sha256(request).hexdigest()
    written = False

    def append(changes: Sequence[Change], receipt: Receipt) -> list[Change]:
        nonlocal written
        if written:
            raise RefusedError(f"The idempotency key {key!r} covers one write, which is made.")
        sealed = journal.append(changes, receipt._replace(key=own_key, request=fingerprint))
        written = True
        return sealed

    if not (receipt := journal.receipt(own_key)):
        try:
            return write(services._replace(append_once=append))
        except LinewrightError:
            # If another try got in first, its outcome is the answer, whatever this one ran into.
            if written or not (receipt := journal.receipt(own_key)):
                raise
    if receipt.request != fingerprint:
        raise KeyReusedError(
            f"The idempotency key {key!r} was used for another request. Nothing was stored. "
            "Give each request a key of its own."
        )
    return _outcome(journal, receipt)


def _outcome(journal: Journal, receipt: Receipt) -> Outcome:
    """States and balances never change, so the history gives what the first try gave."""
    timeline = Timeline(journal, receipt.product)
    start = receipt.revision - receipt.stored
    before = timeline.state(start).balance if start else balance(Product())
    changes = tuple(journal.changes(receipt.product, start + 1, receipt.revision))
    after = timeline.state(receipt.revision).balance
    outcome = Outcome(receipt.revision, changes, before, after, (), notes=receipt.notes)
    return outcome.telling(*receipt.notices)
