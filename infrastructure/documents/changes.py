"""Changes as JSON: an outcome, the log, blame and a diff."""

from typing import TYPE_CHECKING

from ...application.editing.proposal import Outcome
from ...domain.history.change import Change
from ...domain.projection.balance import Move
from . import Document, instant, number
from .balance import figures_document
from .product import part_document

if TYPE_CHECKING:
    from ...application.history.blame import Attribution
    from ...application.history.conflicts import ConflictDetail, ConflictSide
    from ...application.history.log import Entry
    from ...domain.history.diff import Diff


def move_document(move: Move) -> Document:
    return {"task": move.task, "from": str(move.old), "to": str(move.new)}


def outcome_document(outcome: Outcome) -> Document:
    return {
        "revision": outcome.revision,
        "changes": [change_document(change) for change in outcome.changes],
        "stations_before": outcome.before.stations,
        "stations_after": outcome.after.stations,
        "workers_before": outcome.before.workers,
        "workers_after": outcome.after.workers,
        "moves": [move_document(move) for move in outcome.moves],
        "problems": [problem.message for problem in outcome.after.problems],
        "notices": list(outcome.messages),
        "dry_run": outcome.dry_run,
    }


def change_document(change: Change) -> Document:
    return {
        "revision": change.revision,
        "time": instant(change.time),
        "author": change.author,
        "authenticated": change.authenticated,
        "reason": change.reason,
        "summary": change.summary,
        "digest": change.digest,
        "kind": change.kind,
        **change.effect._asdict(),
        **dict(zip(("workers_before", "workers_after"), change.staffing, strict=True)),
        "files": [file._asdict() for file in change.files],
    }


def entry_document(entry: "Entry", task: str | None = None) -> Document:
    return change_document(entry.change) | {
        "undone_by": entry.undone_by,
        "reverted_by": entry.reverted_by,
        "passed_over_by": entry.passed_over_by,
        "restored_by": entry.restored_by,
        "details": entry.details(task),
    }


def attribution_document(found: "Attribution") -> Document:
    source = found.original
    original = source and {"product": source.product} | change_document(source)
    fact = {"field": found.field, "what": found.what}
    return fact | change_document(found.change) | {"original": original}


def conflict_document(conflict: "ConflictDetail") -> Document:
    def side(of: "ConflictSide") -> Document:
        changes = [{"product": each.product} | change_document(each) for each in of.changes]
        return {"name": of.name, "values": list(of.values), "changes": changes}

    return conflict._asdict() | {"ours": side(conflict.ours), "theirs": side(conflict.theirs)}


def diff_document(diff: "Diff") -> Document:
    old, new = diff.old.product, diff.new.product
    return {
        "differences": [
            {"event": event.name, "tasks": list(event.tasks), "summary": words}
            for event, words in zip(diff.events, diff.details, strict=False)
        ],
        "rearranged": diff.rearranged,
        "arrangement": diff.arrangement,
        "from": figures_document(diff.old),
        "to": figures_document(diff.new),
        "loads": [
            {"station": str(station), "from": number(before, old), "to": number(after, new)}
            for station, before, after in diff.loads
        ],
        "moves": [move_document(move) for move in diff.moves],
        "reordered": list(map(str, diff.reordered)),
        "part_moves": [
            part_document(part) | {"from": str(source), "to": str(target)}
            for part, source, target in diff.part_moves
        ],
        "equipment_moves": [
            {
                "name": kind,
                "number": many,
                "from": source and str(source),
                "to": target and str(target),
            }
            for kind, many, source, target in diff.equipment_moves
        ],
    }
