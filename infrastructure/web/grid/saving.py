"""The route that takes cells, and what it says about a paste."""

import json
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from attrs import evolve
from flask import Blueprint, request
from werkzeug.exceptions import BadRequest

from ....application.history.recording import check_expected
from ....domain.errors import RefusedError
from ....domain.model.fields import NOTE_FIELDS
from ....domain.wording import count, listing, name_tasks, shorten
from ...documents import Document
from ..costs import Caution, make_edit
from ..family import ids_of_relatives
from ..fields import terms
from ..pages.columns import GridColumn, grid_columns
from ..pages.details import every_detail
from ..view import View
from ..wording import word
from .cells import CellReader
from .clipboard import read_header, split_block
from .command import CellError, EditCells

routes = Blueprint("grid", __name__)

_FEW_ROWS = 10
"""As many as are checked at a glance once they are in the table."""


@routes.post("/edit/cells")
def cells() -> Document:
    """The page names the `tasks` and the `columns` that it shows from the first cell on, so its
    search and its order hold. With them come the `rows` that were typed, or the text `pasted`."""
    view, sent = View(), _sent()
    check_expected(view.state, terms()["expected"])
    known = grid_columns(view.line, every_detail(view.product))
    known += [GridColumn(each.attribute, each.title, each.of) for each in NOTE_FIELDS]
    by_key = {column.key: column for column in known}
    if not by_key.keys() >= set(sent["columns"]):
        raise RefusedError("That column is gone, as no task has it any more. Add it on the card.")
    under = [by_key[key] for key in sent["columns"]]
    if "pasted" in sent:
        command, notes = _paste(split_block(sent["pasted"]), sent["tasks"], under, known)
    else:
        command, notes = EditCells(_readers(under, sent["rows"]), sent["rows"], sent["tasks"]), []
    if len(command.rows) > len(command.tasks):
        command = evolve(command, reserved=ids_of_relatives(view.name))
    try:
        if command.first_row and (blanks := command.blanks(view.product)):
            notes.append(f"A blank means that the model skips the task: {listing(blanks)}.")
        reply = make_edit(view, command, _caution(command, notes), overwrites=True)
    except CellError as error:
        return {"error": word(error.message), "row": error.row, "column": error.column}
    if "inquiry" in reply:
        return reply
    added = view.workspace.state(reply["revision"]).product.order[len(view.product.order) :]
    if command.first_row and reply["revision"] != view.state.revision:
        reply["notices"].insert(0, f"Pasted {_size(command)} as one change. Undo takes it back.")
    else:
        # Nothing was asked, and what was to change may be in a column that is left out.
        reply["notices"] += notes
    return reply | {"added": added}


def _sent() -> dict[str, Any]:
    """It comes as a file, since a field of a form is too small for a long paste."""
    with suppress(KeyError, TypeError, ValueError):
        sent = dict(json.load(request.files["cells"].stream))
        texts = [*sent["tasks"], *sent["columns"], sent.get("pasted", "")]
        texts += [text for row in sent.get("rows", ()) for text in row if text is not None]
        is_whole = "pasted" in sent or {*map(len, sent["rows"])} == {len(sent["columns"])}
        if is_whole and all(isinstance(text, str) for text in texts):
            return sent
    raise BadRequest("The cells could not be read. Reload the page.")


def _paste(
    rows: list[list[str]],
    tasks: Sequence[str],
    under: Sequence[GridColumn],
    known: Sequence[GridColumn],
) -> tuple[EditCells, list[str]]:
    """The edit, and how a header was read."""
    named = read_header(rows, under, known) if len(rows) > 1 else None
    if named is None:
        if any(text.strip() for row in rows for text in row[len(under) :]):
            raise RefusedError(
                f"The paste has {count(len(rows[0]), 'column')}, and the table has "
                f"{len(under)} from here on. Copy the header too, or start further left."
            )
        rows = [row[: len(under)] for row in rows]
        return EditCells(_readers(under[: len(rows[0])], rows), rows, tasks, 1), []
    titles, *rows = rows
    used = {at: column for at, column in enumerate(named) if column and column.is_typed}
    if not used:
        raise RefusedError("The header names no column that can be typed in.")
    read = ", ".join(f"{titles[at]!r} as {column.title}" for at, column in used.items())
    left_out = [
        repr(shorten(title, 40)) if title.strip() else f"column {at + 1}"
        for at, title in enumerate(titles)
        if at not in used and (title.strip() or any(row[at].strip() for row in rows))
    ]
    notes = [f"The first row is a header: {read}."]
    notes += [f"Left out: {', '.join(left_out)}."] * bool(left_out)
    rows = [[row[at] for at in used] for row in rows]
    readers = _readers([*used.values()], rows, [titles[at] for at in used])
    return EditCells(readers, rows, tasks, 2), notes


def _readers(
    columns: Sequence[GridColumn], rows: Sequence[Sequence[str | None]], titles: Sequence[str] = ()
) -> list[CellReader]:
    return [
        CellReader.of(column, [row[at] or "" for row in rows], titles[at] if titles else "")
        for at, column in enumerate(columns)
    ]


def _caution(command: EditCells, notes: Sequence[str]) -> Caution | None:
    """A block asks first if it has notes, is long, or runs on from old tasks into new ones."""
    rows = len(command.rows)
    runs_on = command.first_row and 0 < len(command.tasks) < rows
    if not (notes or runs_on or rows > _FEW_ROWS):
        return None
    old = command.tasks[:rows]
    new = sum(any(row) for row in command.rows[len(old) :])
    reach = [f"goes over {name_tasks(old)}"] if old else []
    if new:
        reach.append(f"adds {count(new, 'task')}")
    title = f"{'Paste' if command.first_row else 'Change'} {_size(command)}"
    return Caution(title, [f"It {'; and '.join(reach)}.", *notes])


def _size(command: EditCells) -> str:
    return f"{count(len(command.rows), 'row')} of {count(len(command.readers), 'column')}"
