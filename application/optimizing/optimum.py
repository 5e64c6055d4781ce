"""Asking an optimiser for a better line, and checking its answer."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from attrs import evolve

from ...domain.constraints.base import Problem
from ...domain.errors import RefusedError
from ...domain.events import differences
from ...domain.hints import Message, Option, Remedy, joined
from ...domain.model.assignment import Assignment
from ...domain.model.precedence import unordered_warning
from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ...domain.projection.lower_bound import is_only_restricted, station_bound
from ...domain.projection.plan import checked_plan
from ...domain.projection.problems import NO_CYCLE, task_problems
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress, Solution, meets_caps
from ...domain.wording import count, listing
from ..editing.proposal import Proposal
from .repaired import starting_from_repair

_OBJECTIVES = {
    "stations": "the fewest stations",
    "positions": "the fewest positions",
    "cycle": "the shortest cycle time",
    "load": "level loads",
    "moves": "the fewest moves",
}
_CAUSES_SHOWN = 5
"""As many sentences as a notice can hold and still be read."""


class Optimum(NamedTuple):
    """What a search came to: the best line found for `goal`, and how good a line could be.

    If `balance` has problems then no line was found, it is the present one, and `notices` says why.
    """

    goal: Goal
    balance: Balance
    lower_bound: int
    """No line within the goal's stations and positions is better on the first objective. It is a
    count, or ticks for a cycle time or a load."""
    notices: tuple[str, ...] = ()
    moves: int = 0
    """The tasks that leave their homes."""

    @property
    def value(self) -> int:
        """The line's first objective, in the unit of `lower_bound`."""
        line = self.balance
        return {
            "stations": line.workers,
            "positions": line.positions,
            "cycle": line.product.cycle or 0,
            "load": line.heaviest,
            "moves": self.moves,
        }[self.goal.minimize]

    @property
    def optimal(self) -> bool:
        """True only with a proof."""
        return not self.balance.problems and self.value <= self.lower_bound

    @property
    def gap(self) -> float:
        """The most that the first objective could still improve, as a share of its value."""
        return max(1 - self.lower_bound / self.value, 0.0) if self.value else 0.0

    @property
    def verdict(self) -> str:
        """`optimal` and `gap` as a sentence."""
        return "Proven optimal." if self.optimal else f"Gap {self.gap:.1%}; not proven."


def improve_on(
    before: Balance, goal: Goal, cycle: int | None, budget: Budget, optimizer: Optimizer
) -> Optimum:
    """A new cycle time comes only with a line that runs at it."""
    if goal.minimize == "moves":
        optimizer = starting_from_repair(before, optimizer)
    optimum = find_optimum(starting_from(before, goal, cycle), goal, budget, optimizer)
    if optimum.balance.problems and cycle not in (None, before.product.cycle):
        raise RefusedError(joined(" ", optimum.notices))
    return optimum._replace(balance=before) if optimum.balance.problems else optimum


def starting_from(before: Balance, goal: Goal, cycle: int | None) -> Product:
    """The product to search: at any new cycle time, and with its tasks' stations as their homes."""
    if cycle is not None and goal.minimize == "cycle":
        raise RefusedError("Give a cycle time or seek the shortest one, but not both.")
    product = before.product if cycle is None else evolve(before.product, cycle=cycle)
    if before.assignments and (product.homes or goal.counts_moves):
        return evolve(product, homes={task: at.station for task, at in before.assignments.items()})
    if goal.counts_moves and product.tasks:
        raise RefusedError("There is no line yet to count moves from. ", NO_CYCLE.message)
    return product


def find_optimum(product: Product, goal: Goal, budget: Budget, optimizer: Optimizer) -> Optimum:
    from ...domain.solving.infeasibility import why_infeasible

    check_request(product, goal, budget)
    if goal.counts_moves and len(product.homes) < len(product.tasks):
        product = starting_from(balance(product), goal, None)
    known = quick_bound(product, goal)

    def report(progress: Progress) -> None:
        budget.report(progress._replace(lower_bound=max(progress.lower_bound, known)))

    asked = evolve(product, cycle=None) if goal.minimize == "cycle" else product
    causes = [*task_problems(asked)] or why_infeasible(asked)
    solution = Solution(None, impossible=True)
    if not causes:
        solution = optimizer(product, goal, budget._replace(report=report))
    if solution.schedule is not None:
        line = _adopt(product, goal, solution)
        found = Optimum(goal, line, known, unordered_warning(product), _moves(product, line))
        claimed = _rounded_up(product, goal, solution.lower_bound)
        claimed = solution.least_moves if goal.minimize == "moves" else claimed
        # A bound that the line itself beats is wrong, and proves nothing.
        return found._replace(lower_bound=claimed) if known < claimed <= found.value else found

    caps, staff = _spell_caps(goal, product), staff_word(product)
    line_with = f"line with {caps}" if caps else "line"
    if solution.impossible:
        words = [f"No {line_with} can meet the constraints.", *_explain(product, causes)]
    else:
        words = [f"No {line_with} was found in the time allowed; there may still be one."]
    if goal.minimize == "moves" and (least := station_bound(product, product.cycle or 1)):
        if least > (goal.stations or least) and not causes:
            words.append(f"At this cycle time the work needs at least {count(least, staff)}.")
    elif goal.minimize == "stations" and solution.impossible and not causes:
        # Under a cap on positions, the optimiser's bound says nothing of the work alone.
        least = known if goal.positions or goal.counts_moves else max(solution.lower_bound, known)
        if least > (goal.stations or least):
            words.append(f"At this cycle time the work needs at least {count(least, staff)}.")
    current = balance(product)
    if caps or not current.problems:
        raise RefusedError(joined(" ", words))
    bound = current.lower_bound if goal.minimize == "stations" else known
    return Optimum(goal, current, bound, (joined(" ", words),))


def level_goal(line: Balance) -> Goal:
    if line.problems:
        causes = joined(" ", _explain(line.product, line.problems))
        raise RefusedError("Cannot level a line that has problems. ", causes)
    return Goal("load", line.workers or None, line.positions or None)


def propose(before: Balance, optimum: Optimum) -> Proposal:
    line, goal = optimum.balance, optimum.goal
    status = "proven" if optimum.optimal else "not proven"
    objective = _OBJECTIVES[goal.minimize].replace("station", staff_word(line.product))
    summary = f"Optimise for {objective}{spell_scope(goal, line.product)} ({status})"
    if goal.minimize != "cycle" and line.product.cycle != before.product.cycle:
        cycle = line.product.spell(line.product.cycle or 0)
        summary = f"Set the cycle time to {cycle}, and {summary[0].lower()}{summary[1:]}"
    events = differences(before.product, line.product)
    return Proposal("optimize", summary, events, line, optimum.notices)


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


def check_request(product: Product, goal: Goal, budget: Budget) -> None:
    if goal.minimize not in _OBJECTIVES:
        raise RefusedError(
            f"Cannot minimize {goal.minimize!r}. Use stations, positions, cycle or moves."
        )
    if not product.tasks:
        raise RefusedError("There are no tasks to balance.")
    if any(most is not None and most < 1 for most in (goal.stations, goal.positions)):
        raise RefusedError("A line needs at least one station and one position.")
    if goal.max_moves is not None and goal.max_moves < 0:
        raise RefusedError("The most moves must be 0 or more.")
    if not 0 < budget.time_limit < 10**6:
        raise RefusedError("The time limit must be a number of seconds above 0.")
    if goal.minimize == "cycle" and not (goal.stations or goal.positions):
        raise RefusedError(
            "The shortest cycle time needs a number of ",
            Option("stations"),
            " or ",
            Option("positions"),
            ".",
        )
    if goal.minimize != "cycle" and product.cycle is None:
        raise RefusedError(NO_CYCLE.message)


def _adopt(product: Product, goal: Goal, solution: Solution) -> Balance:
    """Project the answer as a plan. The optimiser may be a plug-in, so it is not taken on trust."""
    schedule = solution.schedule or ()
    if goal.minimize == "cycle":
        product = evolve(product, cycle=_shortest_cycle(product, goal, schedule))
    line = checked_plan(product, schedule)
    if not (line and meets_caps(goal, line.workers, line.positions, 0)):
        raise RefusedError(
            "The optimiser returned a line that breaks the constraints, "
            "or did not place every task exactly once."
        )
    if not meets_caps(goal, line.workers, line.positions, moves := _moves(product, line)):
        raise RefusedError(
            f"The optimiser returned a line that moves {count(moves, 'task')}, "
            f"and at most {goal.max_moves} may move."
        )
    if line.product.homes == product.homes and not product.manual:
        # The plan stands, so the list need not be shuffled.
        kept = balance(product)
        return line if kept.problems or kept.displaced else kept
    return line


def _moves(product: Product, line: Balance) -> int:
    return sum(not line.assignments[task].is_at(home) for task, home in product.homes.items())


def _shortest_cycle(product: Product, goal: Goal, schedule: Sequence[Assignment]) -> int:
    """At which the schedule runs, if it does at any."""
    from ...domain.solving.instance.compile import compile_instance
    from ...domain.solving.search.incumbent import Incumbent

    placed = {each.task: each for each in schedule}
    letters = {"L", "R", "B"} if product.sides == 2 else {""}
    is_whole = placed.keys() == product.tasks.keys() and {e.side for e in schedule} <= letters
    if is_whole and (product.varies or product.parallel):
        instance = compile_instance(product)
        if sizes := Incumbent(instance, goal).sizes(instance.line_of(placed)):
            return sizes.cycle
    return max([1, *(each.finish for each in schedule)])


def quick_bound(product: Product, goal: Goal) -> int:
    """What the work alone proves, whatever the optimiser has had time for."""
    if goal.minimize in ("stations", "positions"):
        stations = station_bound(product, product.cycle or 1)
        spans = map(product.mix.span, product.tasks.values()) if product.parallel else ()
        crew = product.sides * max(-(-max(spans, default=1) // (product.cycle or 1)), 1)
        return stations if goal.minimize == "stations" else -(-stations // crew)
    if goal.minimize == "moves" or not is_only_restricted(product):
        return 0
    caps = goal.stations, (goal.positions or len(product.tasks)) * product.sides
    longest = max(task.time for task in product.tasks.values())
    least = _rounded_up(product, goal, max(longest, -(-product.work // min(filter(None, caps)))))
    return max(least, 1) if goal.minimize == "cycle" else least


def _rounded_up(product: Product, goal: Goal, bound: int) -> int:
    """Loads and the shortest cycle are sums of task times and locked starts, so are whole steps.

    A mean is not, and nor is one worker's share of a parallel station.
    """
    is_whole = goal.minimize in ("cycle", "load") and not (product.varies or product.parallel)
    return bound + -bound % product.time_step if is_whole else bound


def _spell_caps(goal: Goal, product: Product) -> str:
    caps = (goal.stations, staff_word(product)), (goal.positions, "position")
    sizes = *caps, (goal.max_moves, "move")
    words = listing(count(most, what) for most, what in sizes if most is not None)
    return words and f"at most {words}"


def _explain(product: Product, problems: Sequence[Problem]) -> Iterator[str]:
    """All the tasks that are too long in one sentence, and the first few other problems."""
    long = [each for each in problems if each.kind == "too-long"]
    if long:
        yield _too_long(product, long)
    others = [each.message for each in problems if each.kind != "too-long"]
    yield from others[:_CAUSES_SHOWN]
    if len(others) > _CAUSES_SHOWN:
        yield f"There are {len(others)} such problems in all."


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
