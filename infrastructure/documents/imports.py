"""An import as JSON."""

from ...application.editing.proposal import Outcome
from ..importers.intake import PendingImport
from . import Document
from .changes import outcome_document
from .product import task_document


def stored_import_document(product: str, outcome: Outcome) -> Document:
    """`notes` say how the file was read."""
    notices = (each for each in outcome.messages if each not in outcome.notes)
    document = outcome_document(outcome.telling(*notices))
    return document | {"product": product, "notes": outcome.notes}


def import_document(pending: PendingImport, outcome: Outcome) -> Document:
    """A dry run also gives the tasks, and what would change."""
    document, product = stored_import_document(pending.name, outcome), pending.reading.product
    if outcome.dry_run:
        tasks = [task_document(product, task) for task in product.order]
        document |= {"summary": pending.decision.summary, "details": pending.differences}
        document["tasks"] = tasks
    return document
