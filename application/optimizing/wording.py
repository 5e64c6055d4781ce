"""A goal in words, and why no line meets it."""

from collections.abc import Iterator, Sequence

from ...domain.constraints.base import Problem
from ...domain.hints import Message, Remedy, joined
from ...domain.model.product import Product
from ...domain.projection.lower_bound import station_bound
from ...domain.solving.goal import Goal, Solution
from ...domain.wording import count, listing

OBJECTIVES = {
    "stations": "the fewest stations",
    "positions": "the fewest positions",
    "cycle": "the shortest cycle time",
    "load": "level loads",
    "moves": "the fewest moves",
}
_CAUSES_SHOWN = 5
"""As many sentences as a notice can hold and still be read."""


def staff_word(product: Product) -> str:
    """What a goal's `stations` count."""
    return "worker" if product.parallel else "station"


def spell_scope(goal: Goal, product: Product) -> str:
    """The caps that a bound or a proof depends on, to follow it in a sentence.

    A cap on the objective itself hides no better line, and levelling keeps the line's size anyway.
    """
    stations = goal.stations if goal.minimize in ("positions", "cycle", "moves") else None
    positions = goal.positions if goal.minimize in ("stations", "cycle", "moves") else None
    moves = None if goal.minimize == "moves" else goal.max_moves
    caps = _spell_caps(Goal(goal.minimize, stations, positions, moves), product)
    return caps and f" with {caps}"


def why_no_line(
    product: Product, goal: Goal, solution: Solution, causes: Sequence[Problem], known: int
) -> Message:
    """`causes` are the quick proofs, and `known` is the quick bound on the first objective."""
    caps, least = _spell_caps(goal, product), 0
    line_with = f"line with {caps}" if caps else "line"
    if solution.impossible:
        words = [f"No {line_with} can meet the constraints.", *explain(product, causes)]
    else:
        words = [f"No {line_with} was found in the time allowed; there may still be one."]
    if goal.minimize == "moves":
        least = station_bound(product, product.cycle or 1)
    elif goal.minimize == "stations" and solution.impossible:
        # Under another cap, the optimiser's bound says nothing of the work alone.
        least = known if goal.positions or goal.counts_moves else max(solution.lower_bound, known)
    if least > (goal.stations or least) and not causes:
        staff = count(least, staff_word(product))
        words.append(f"At this cycle time the work needs at least {staff}.")
    return joined(" ", words)


def explain(product: Product, problems: Sequence[Problem]) -> Iterator[str]:
    """All the tasks that are too long in one sentence, and the first few other problems."""
    long = [each for each in problems if each.kind == "too-long"]
    if long:
        yield _too_long(product, long)
    others = [each.message for each in problems if each.kind != "too-long"]
    yield from others[:_CAUSES_SHOWN]
    if len(others) > _CAUSES_SHOWN:
        yield f"There are {len(others)} such problems in all."


def _spell_caps(goal: Goal, product: Product) -> str:
    caps = (goal.stations, staff_word(product)), (goal.positions, "position")
    sizes = *caps, (goal.max_moves, "move")
    words = listing(count(most, what) for most, what in sizes if most is not None)
    return words and f"at most {words}"


def _too_long(product: Product, problems: Sequence[Problem]) -> Message:
    spans = {t: product.mix.span(product.tasks[t]) for each in problems for t in each.tasks}
    long = sorted(spans, key=lambda task: -spans[task])
    times = listing(f"{task} ({product.spell(spans[task])})" for task in long)
    cycle = f"the cycle time of {product.spell(product.cycle or 0)}"
    fault = f"Tasks {times} are longer than" if long[1:] else f"Task {times} is longer than"
    if product.varies:
        fault = f"Tasks {times} need more than" if long[1:] else f"Task {times} needs more than"
        cycle += ", on average or to keep within the peak"
    return Message(
        f"{fault} {cycle}. You can ",
        Remedy.GO_PARALLEL(),
        ", ",
        Remedy.SPLIT_TASK(long[0]),
        f", or set a cycle time of at least {product.spell(spans[long[0]])}.",
    )
