"""The goals that count moves, each as a series of searches for the fewest moves within a size."""

from time import monotonic

from attrs import evolve

from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ...domain.solving.goal import Budget, Goal, Solution, unwatched
from ...domain.solving.instance.question import ENDLESS, Line
from ...domain.solving.rebalancing.staffing import Size
from ...domain.solving.search.homes import Homes
from ...domain.solving.search.incumbent import Incumbent, Score
from .fewest_moves import FewestMoves

_FIRST_PROBE = 0.15
"""In seconds. Enough for a loose target on a line of some hundred tasks."""
_GROWTH = 3
"""Of a probe's time from round to round, so that all earlier rounds cost less than the last."""


def line_today(current: Balance) -> Balance:
    """What moves are counted from: every task at its home, whatever that breaks."""
    product = current.product
    is_away = current.displaced and len(product.homes) == len(product.tasks)
    return balance(evolve(product, manual=True)) if is_away else current


def fewest_moves(
    product: Product, current: Balance, goal: Goal, budget: Budget, deadline: float
) -> Solution:
    size = Size(goal.stations or ENDLESS, goal.positions or ENDLESS)
    search = FewestMoves(product, line_today(current), size, budget.seed)
    if not current.problems:
        search.adopt(tuple(current.assignments.values()))
    most = _most_moves(product, goal)
    search.minimize(deadline, budget, most)
    best, bound = search.progress
    if best is None or best > most:
        return Solution(None, impossible=bound > most, least_moves=min(bound, most + 1))
    return Solution(search.schedule, least_moves=bound)


def move_least(incumbent: Incumbent, today: Balance, budget: Budget, deadline: float) -> None:
    """Swap the incumbent's line for one that is as good, and moves fewer tasks."""
    instance, line, best = incumbent.instance, incumbent.line, incumbent.best
    if not (line and best) or monotonic() > deadline or Homes(instance, today).kept_by(line):
        return
    sizes = incumbent.sizes(line) or incumbent.widest
    search = _search_for(incumbent, best, today, budget.seed, sizes.stations, sizes.positions)
    search.adopt(instance.schedule_of(line))
    search.improve(deadline, unwatched(budget))
    if found := _line_of(incumbent, search):
        incumbent.offer(found, even_if_equal=True)


def within_moves(
    free: Incumbent, goal: Goal, today: Balance, budget: Budget, deadline: float
) -> Incumbent:
    """The best line that moves few enough tasks. `free` has searched with no such cap."""
    instance, most = free.instance, _most_moves(free.instance.product, goal)
    capped, homes = Incumbent(instance, goal), Homes(instance, today)
    capped.lower = capped.lower._replace(first=free.lower.first)
    searches: dict[Score, FewestMoves] = {}
    quiet, seconds = unwatched(budget), _FIRST_PROBE

    def offer(line: Line | None) -> None:
        if line and homes.disruption(line).moves <= most:
            capped.offer(line)
        budget.report(capped.progress)

    def is_over() -> bool:
        return monotonic() > deadline or budget.stopped()

    def probe(target: Score) -> bool:
        if target not in searches:
            searches[target] = _search_for(capped, target, today, budget.seed)
        search = searches[target]
        if search.reach(most, min(monotonic() + seconds, deadline), quiet):
            offer(_line_of(capped, search))
        elif search.progress.lower_bound > most:
            capped.refute(target)
            offer(None)
        return capped.best is not None and capped.best <= target

    offer(free.line)
    offer(_as_it_stands(capped, today))
    # What the search could not reach with any number of moves is not worth asking for with few.
    hope = free.best or free.lower
    while not (capped.settled or (capped.best and capped.best <= hope) or is_over()):
        low = max(hope.first, capped.lower.first)
        high = capped.best.first - 1 if capped.best else capped.upper.first
        while low <= high and not is_over():
            middle = (low + high) // 2 if capped.best else high
            if probe(Score(middle, capped.upper.second)) and capped.best:
                high = capped.best.first - 1
            elif capped.best:
                low = middle + 1
            else:
                break
        while capped.best and capped.best.second > capped.lower.second and not is_over():
            if not probe(capped.best._replace(second=capped.best.second - 1)):
                break
        is_first_done = capped.best and capped.best.first <= max(hope.first, capped.lower.first)
        if is_first_done and seconds > _FIRST_PROBE:
            break
        seconds *= _GROWTH
    return capped


def _most_moves(product: Product, goal: Goal) -> int:
    """No more than the tasks, so that a proof that there is no line at all is seen to exceed it."""
    return min(ENDLESS if goal.max_moves is None else goal.max_moves, len(product.tasks))


def _as_it_stands(incumbent: Incumbent, today: Balance) -> Line | None:
    """Today's line, if it keeps every rule; where the cycle time is sought, every other rule."""
    product = incumbent.instance.product
    if incumbent.objective == "cycle" and not product.parallel:
        product = evolve(product, cycle=incumbent.widest.cycle * incumbent.instance.step)
    homes = {task: here.station for task, here in today.assignments.items()}
    line = balance(evolve(product, homes=homes, manual=False))
    return None if line.problems else incumbent.instance.line_of(line.assignments)


def _search_for(
    incumbent: Incumbent,
    target: Score,
    today: Balance,
    seed: int,
    workers: int = ENDLESS,
    positions: int = ENDLESS,
) -> FewestMoves:
    instance, question = incumbent.instance, incumbent.question(target)
    product, load = instance.product, ENDLESS
    if incumbent.objective == "cycle":
        product = evolve(product, cycle=max(question.cycle * instance.step, 1))
    elif incumbent.objective == "load":
        load = question.load * instance.step
    size = Size(min(question.stations, workers), min(question.positions, positions), load)
    return FewestMoves(product, today, size, seed)


def _line_of(incumbent: Incumbent, search: FewestMoves) -> Line | None:
    schedule = search.schedule
    return incumbent.instance.line_of({each.task: each for each in schedule}) if schedule else None
