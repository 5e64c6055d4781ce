"""What the page is told after an edit."""

from ...application.editing.proposal import Outcome
from ...application.optimizing.optimum import Optimum
from ...application.optimizing.wording import spell_scope
from ...domain.model.product import Product
from ...domain.solving.goal import Goal
from ...domain.wording import count
from ..documents import Document
from .asking import dialog_id
from .wording import word


def outcome_reply(outcome: Outcome) -> Document:
    """The status bar shows the change itself, so the page speaks up only if there are notices."""
    notices = [word(notice) for notice in outcome.messages]
    before, after, moves = outcome.before, outcome.after, outcome.moves
    if not outcome.changes:
        notices.append(f"Still at revision {outcome.revision}.")
    # From today's line to tomorrow's, the moves are the answer that was wanted.
    lists_moves = before.product.manual and not after.product.manual and moves
    return {
        "revision": outcome.revision,
        "title": outcome.changes[-1].summary if outcome.changes else "Nothing to change",
        "notices": notices,
        "moved": [move.task for move in moves],
        "dialog": dialog_id("moves", outcome.revision) if lists_moves else None,
    }


def plain_reply(title: str, *notices: str) -> Document:
    """After a change to something other than a product."""
    return {"title": title, "notices": notices, "moved": []}


def optimum_reply(outcome: Outcome, optimum: Optimum) -> Document:
    reply = outcome_reply(outcome)
    if not optimum.balance.problems:
        product, goal = optimum.balance.product, optimum.goal
        standing = spell_standing(product, goal, optimum.value, optimum.lower_bound)
        reply["notices"].insert(0, f"{standing} {optimum.verdict}")
    return reply


def spell_standing(product: Product, goal: Goal, best: int, bound: int) -> str:
    """On a page, "lower bound" is always the figure in the header."""
    staff = "worker" if product.parallel else "station"
    if bounds_stations(goal):
        return f"Best {count(best, staff)}, lower bound {bound}."
    no_line = f"no line{spell_scope(goal, product)} has"
    if goal.minimize in ("stations", "positions", "moves"):
        noun = staff if goal.minimize == "stations" else goal.minimize.removesuffix("s")
        return f"Best {count(best, noun)}; {no_line} fewer than {bound}."
    what = "Cycle time" if goal.minimize == "cycle" else "Heaviest load"
    return f"{what} {product.spell(best)}; {no_line} less than {product.spell(bound)}."


def bounds_stations(goal: Goal) -> bool:
    """Whether a search's lower bound holds for the workers of every line."""
    return goal.minimize == "stations" and not (goal.positions or goal.counts_moves)
