"""What the page is told after an edit."""

from ...application.editing.proposal import Outcome
from ...application.optimizing.optimum import Optimum, spell_scope
from ...domain.model.product import Product
from ...domain.solving.goal import Goal
from ...domain.wording import count
from ..documents import Document
from .wording import word


def outcome_reply(outcome: Outcome) -> Document:
    """The status bar shows the change itself, so the page speaks up only if there are notices."""
    notices = [word(notice) for notice in outcome.messages]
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
        product, goal = optimum.balance.product, optimum.goal
        standing = spell_standing(product, goal, optimum.value, optimum.lower_bound)
        reply["notices"].insert(0, f"{standing} {optimum.verdict}")
    return reply


def spell_standing(product: Product, goal: Goal, best: int, bound: int) -> str:
    """On a page, "lower bound" is always the figure in the header."""
    if bounds_stations(goal):
        return f"Best {count(best, 'station')}, lower bound {bound}."
    no_line = f"no line{spell_scope(goal, product)} has"
    if goal.minimize in ("stations", "positions"):
        return f"Best {count(best, goal.minimize[:-1])}; {no_line} fewer than {bound}."
    what = "Cycle time" if goal.minimize == "cycle" else "Heaviest load"
    return f"{what} {product.spell(best)}; {no_line} less than {product.spell(bound)}."


def bounds_stations(goal: Goal) -> bool:
    """Whether a search's lower bound holds for the stations of every line."""
    return goal.minimize == "stations" and not goal.positions
