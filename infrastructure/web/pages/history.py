"""The timeline, one task's blame, comparisons and verification."""

from contextlib import suppress
from itertools import islice

from flask import Blueprint, render_template, request

from ....application.errors import DamagedError
from ....application.history.ancestry import Ancestry
from ....application.history.blame import brought_in
from ....application.history.log import KINDS, Entry, LogFilter
from ....application.history.references import LATEST, spell_reference
from ....domain.errors import RefusedError
from ...charts import time_span
from ..family import parent_of, relatives
from ..shared import shared
from ..view import View
from ..wording import word

routes = Blueprint("history", __name__)

PAGE_SIZE = 100
"""A few screens of changes: enough to scroll through, and quick to draw at each key press."""


def log_filter(kind: str = "kind") -> LogFilter:
    """The task is named `about`, because `task` is the selection."""
    names = ("about", "author", "since", "until", kind)
    return LogFilter(*(request.args.get(name, "").strip() or None for name in names))


@routes.get("/history")
def page() -> str:
    view, wanted = View(), log_filter()
    number = min(max(request.args.get("page", 1, int), 1), 10**9)
    entries: list[Entry] = []
    blame, refusal = [], None
    try:
        log = view.workspace.log(wanted, at=view.state.revision)
        entries = list(islice(log, (number - 1) * PAGE_SIZE, number * PAGE_SIZE + 1))
        if wanted.task:
            blame = view.workspace.blame(wanted.task, at=view.state.revision)
    except RefusedError as error:
        refusal = word(error.message)
    shown, chosen = entries[:PAGE_SIZE], request.args.get("revision", type=int)
    index = next((i for i, entry in enumerate(shown) if entry.change.revision == chosen), 0)
    return render_template(
        "history.html",
        view=view,
        relatives=relatives(view.name),
        entries=shown,
        index=index,
        number=number,
        has_older=len(entries) > PAGE_SIZE,
        wanted=wanted,
        kinds=KINDS,
        blame=blame,
        originals=shown
        and brought_in(Ancestry(shared().store.services.journal), shown[index].change),
        refusal=refusal,
        versions=view.workspace.versions(view.state.revision),
    )


@routes.get("/compare")
def compare() -> str:
    view, store = View(), shared().store
    references = [
        request.args.get("old", "").strip() or str(_before_the_last_edit(view)),
        request.args.get("new", "").strip() or view.at or "head",
    ]
    try:
        states = [view.workspace.state(at) for at in references]
        references = [_plainly(view, at) for at in references]
        old, new = (f"{state.name}@{state.revision}" for state in states)
        diff = store.diff(old, new)
        span = max(time_span(diff.old), time_span(diff.new))
        found: dict[str, object] = {"states": states, "diff": diff, "span": span}
    except RefusedError as error:
        found = {"refusal": word(error.message)}
    kinship = relatives(view.name)
    others = (name for name in (*kinship, *store.products()) if name != view.name)
    known = {
        LATEST: "the latest revision",
        **{version.name: "a version" for _, version in view.workspace.versions()},
        **{f"{name}@{LATEST}": kinship.get(name) or _apart(name) for name in others},
    }
    return render_template("compare.html", view=view, references=references, known=known, **found)


def _before_the_last_edit(view: View) -> int:
    """Naming or approving a version changes nothing, so there would be nothing to see."""
    changes = (entry.change for entry in view.workspace.log(at=view.state.revision))
    last = next((change.revision for change in changes if change.events), 1)
    return max(last - 1, 1)


def _plainly(view: View, reference: str) -> str:
    """With `latest` for `head`, unless a version has taken that name."""
    plain = spell_reference(reference)
    is_same = plain == reference or view.workspace.change(plain) == view.workspace.change(reference)
    return plain if is_same else reference


def _apart(name: str) -> str:
    parent = parent_of(name)
    return f"a fork of {parent}" if parent else "another product"


@routes.get("/verify")
def verify() -> str:
    name = shared().store.product(request.args.get("product")).name
    digest = request.args.get("digest", "").strip()
    try:
        found: dict[str, object] = {"audit": shared().store.verify(name, digest=digest or None)}
    except RefusedError as error:  # Only the digest can be refused.
        found = {"audit": shared().store.verify(name), "refusal": word(error.message)}
    # Damage hides the latest state just when this page is needed most.
    with suppress(DamagedError):
        found["view"] = View()
    return render_template("verify.html", name=name, digest=digest, **found)
