"""What the page is told after an edit."""

from ...application.editing.proposal import Outcome
from ...application.optimizing.optimum import Optimum
from ...domain.model.product import Product
from ...domain.solving.goal import Objective
from ...domain.wording import count
from ..documents import Document
from .wording import reword


def outcome_reply(outcome: Outcome) -> Document:
    """The status bar shows the change itself, so the page speaks up only if there are notices."""
    notices = [reword(notice) for notice in outcome.notices]
    if not outcome.changes:
        notices.append(f"Still at revision {outcome.revision}.")
    return {
        "revision": outcome.revision,
        "title": outcome.changes[-1].summary if outcome.changes else "Nothing to change",
        "notices": notices,
        "moved": [move.task for move in outcome.moves],
    }


def optimum_reply(outcome: Outcome, optimum: Optimum) -> Document:
    reply = outcome_reply(outcome)
    if not optimum.balance.problems:
        standing = spell_standing(
            optimum.balance.product, optimum.goal.minimize, optimum.value, optimum.lower_bound
        )
        reply["notices"].insert(0, f"{standing} {optimum.verdict}")
    return reply


def spell_standing(product: Product, objective: Objective, best: int, bound: int) -> str:
    if objective in ("stations", "positions"):
        return f"Best {count(best, objective[:-1])}, lower bound {bound}."
    what = "Cycle time" if objective == "cycle" else "Heaviest load"
    return f"{what} {product.spell(best)}, lower bound {product.spell(bound)}."
