"""What every write honours: `If-Match` and `Idempotency-Key`."""

import json
import re
from collections.abc import Callable
from hashlib import sha256
from typing import Any, NamedTuple, TypeAlias

from flask import Response, jsonify, request
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import PreconditionFailed

from ...application.editing.proposal import Outcome
from ...application.history.recording import check_expected
from ...application.store import Store
from ...application.workspace import Workspace
from ...domain.text import check_label
from ..documents import Document
from ..documents.changes import outcome_document
from ..importers.edit_list import parse_json
from .routing import find, tagged
from .service import acting

StoreWrite: TypeAlias = Callable[[Store], Outcome]


class KeyedRequest(NamedTuple):
    """A request, as far as it takes to know it again. It may outlive the request."""

    key: str | None
    asked: bytes = b""

    def make(self, store: Store, write: StoreWrite) -> Outcome:
        """With a key that has been used, it gives the first outcome and never calls `write`."""
        return write(store) if self.key is None else store.once(self.key, self.asked, write)


def keyed_request() -> KeyedRequest:
    if (key := request.headers.get("Idempotency-Key")) is None:
        return KeyedRequest(None)
    asked = json.dumps([request.path, _body()], sort_keys=True, default=repr)
    return KeyedRequest(check_label(key, "idempotency key"), asked.encode())


def write_to(product: str, use_case: Callable[..., Outcome], **asked: Any) -> Response:
    """Call a method of `Workspace` that writes, and answer with its outcome."""
    revision = expected(find(product))
    return written(product, lambda it: use_case(it.product(product), expected=revision, **asked))


def written(product: str, write: StoreWrite) -> Response:
    return answer({"product": product} | outcome_document(keyed_request().make(acting(), write)))


def answer(outcome: Document) -> Response:
    response = jsonify(outcome)
    return response if outcome["dry_run"] else tagged(response, outcome["revision"])


def expected(workspace: Workspace) -> int | None:
    """The revision that `If-Match` holds a write to. The write itself checks it."""
    if "If-Match" not in request.headers or request.if_match.star_tag:
        return None
    # A proxy that compresses an answer makes its tag weak, but the revision is still exact.
    tags = request.if_match.as_set(include_weak=True)
    revisions = {int(tag) for tag in tags if re.fullmatch("[1-9][0-9]{0,17}", tag or "")}
    if not revisions:
        raise PreconditionFailed('If-Match names no revision. Write it as "12", in quotes.')
    return head if (head := workspace.revision) in revisions else max(revisions)


def check_match(workspace: Workspace) -> int | None:
    """As `expected`, for what is not a write to that product, or not yet."""
    if (revision := expected(workspace)) is not None:
        check_expected(workspace.state(), revision)
    return revision


def _body() -> object:
    """Without what a retry may lay out otherwise: spaces, the order of keys, a form's boundary."""
    if request.files:
        files = {name: (file.filename, _digest(file)) for name, file in request.files.items()}
        return files | request.form.to_dict(flat=False)
    body = parse_json(request.get_data() or b"{}", "The body")
    assert isinstance(body, dict)
    # The store keeps a quick hash of this, from which a password could be guessed.
    return {name: value for name, value in body.items() if name != "password"}


def _digest(file: FileStorage) -> str:
    file.seek(0)
    return sha256(file.read()).hexdigest()
