"""An import as JSON. Scripts rely on these keys, as on those of `documents`."""

from ..application.editing.proposal import Outcome
from .documents import Document, outcome_document, task_document
from .importers.intake import PendingImport


def import_document(pending: PendingImport, outcome: Outcome) -> Document:
    """`notes` say how the file was read. A dry run also gives the tasks, and what would change."""
    notes, product = (*pending.reading.notes, *pending.decision.notices), pending.reading.product
    outcome = outcome.telling(*(each for each in outcome.messages if each not in notes))
    document = outcome_document(outcome) | {"product": pending.name, "notes": notes}
    if outcome.dry_run:
        tasks = [task_document(product, task) for task in product.order]
        document |= {"summary": pending.decision.summary, "details": pending.differences}
        document["tasks"] = tasks
    return document
