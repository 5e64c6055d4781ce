"""What a repair asks of the annealing: fewer moves, and whether more workers would be worth it."""

from collections.abc import Callable

from ...projection.balance import Balance
from ..instance.instance import Instance
from ..repair.strategy import HUGE_LINE, Repairer
from .staffing import Size
from .strategy import Rebalancer

_FEW_MOVES = 2
"""A repair with no more is left alone. Most are such, and the chain has tried each single move."""
_FEW_MOVES_BY_HAND = 5
"""After a drag, which must feel instant. Only on a short line are so few often bettered."""
# Effort, of which a hundred thousand take about a fifth of a second. It grows with the square of
# the moves. It is ample on a short line, where it mostly reaches the fewest, and to weigh a worker.
# Elsewhere it is slight, since the repair's own searches take most of the time that an edit may.
_AMPLE, _SLIGHT = 4_000, 400
_MOST = 300_000
_PER_TASK = 100
_FULL_SIZE = 30
"""A line with fewer tasks has fewer ways to be mended, and is given less effort."""
_MOST_TASKS = 300
"""On a longer line, the effort that an edit can wait for gets through too few runs to help."""


def is_short(instance: Instance) -> bool:
    """Whether the fewest moves are in reach of a repair: up to 50 tasks, with one time each."""
    return len(instance.ids) <= 50 and not instance.product.varies


def anneal(
    repairer: Repairer,
    instance: Instance,
    before: Balance,
    seed: int,
    stopped: Callable[[], bool],
    *,
    by_hand: bool,
) -> None:
    """Improve the repairer's line: with no more workers, and then with those that are worth it."""
    tasks, worth, least = len(instance.ids), instance.product.worker_worth, repairer.workers or 0
    share = min(tasks / _FULL_SIZE, 1)

    def cost(moves: int, workers: int | None) -> int:
        return moves + (worth or 0) * max((workers or 0) - least, 0)

    def attempt(workers: int, rate: int) -> None:
        search = Rebalancer(instance, before, Size(workers), seed)
        search.adopt(repairer.schedule() or ())
        for _ in search.run():
            moves = repairer.moves if search.moves is None else search.moves
            effort = min(rate * moves**2, _MOST) * share + _PER_TASK * tasks
            if moves <= search.bound or search.work > effort or stopped():
                break
        if search.schedule and cost(moves, search.workers) < cost(repairer.moves, repairer.workers):
            repairer.replace(search.schedule)

    few = _FEW_MOVES_BY_HAND if by_hand and not is_short(instance) else _FEW_MOVES
    if repairer.moves > few and tasks <= _MOST_TASKS:
        attempt(least, _AMPLE if is_short(instance) else _SLIGHT)
    workers = least + 1
    while worth and tasks <= HUGE_LINE and not stopped():
        # A whole new position may help where one worker does not.
        is_near = workers <= (repairer.workers or 0) + instance.sides + 1
        if not is_near or cost(1, workers) >= cost(repairer.moves, repairer.workers):
            break
        attempt(workers, _AMPLE)
        workers += 1
