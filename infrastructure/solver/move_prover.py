"""CP-SAT on a thread beside the annealing: it proves the fewest moves, and may find them too."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from ...domain.solving.instance.instance import Instance
from ...domain.solving.instance.question import Question
from ...domain.solving.instance.support import ONE_CLOCK
from ...domain.solving.rebalancing.bound import most_new_stations
from ...domain.solving.rebalancing.strategy import Rebalancer
from ...domain.solving.search.homes import Homes
from .prover import LARGEST_MODEL, stop_solving

if TYPE_CHECKING:
    from .cp_sat import Verdict
    from .cp_sat_moves import MoveModel

_MOST_TIMED_TASKS = 40
"""With models, timing takes a constraint for each pair of tasks, and more are too slow to build."""


class MoveProver:
    """First a model in which nobody waits, and then, if its best line needs it, one with times."""

    def __init__(
        self,
        instance: Instance,
        question: Question,
        homes: Homes,
        rebalancer: Rebalancer,
        seed: int,
    ) -> None:
        self._instance, self._question, self._seed = instance, question, seed
        self._homes = {task: home for task, home in enumerate(homes.stations) if home}
        self._rebalancer = rebalancer
        self._stages = [False]
        """Whether each model that is still to be solved is timed."""
        if (instance.sides > 1 or instance.rules.starts) and (
            ONE_CLOCK(instance) or len(instance.ids) <= _MOST_TIMED_TASKS
        ):
            self._stages.append(True)
        self._running: tuple[ThreadPoolExecutor, MoveModel, Future[Verdict]] | None = None

    def exchange(self, most: int, *, may_begin: bool) -> None:
        """Only lines of at most so many moves are of interest."""
        if self._running:
            _, model, answer = self._running
            self._rebalancer.raise_bound(model.bound)
            if answer.done():
                self.pause()
                del self._stages[0]
        elif self._stages and may_begin:
            self._begin(most)

    def pause(self) -> None:
        """Take what the model in hand has found. The next exchange begins it anew."""
        if self._running:
            (thread, model, answer), self._running = self._running, None
            stop_solving(model, answer)
            thread.shutdown(wait=False)
            # If CP-SAT fails, the annealing goes on alone.
            if not answer.exception():
                self._rebalancer.raise_bound(model.bound)
                if line := answer.result().line:
                    take = self._rebalancer.adopt if self._stages[0] else self._rebalancer.follow
                    take(self._instance.schedule_of(line))

    def _begin(self, most: int) -> None:
        from .cp_sat_moves import MoveScope, move_model

        question, rebalancer = self._question, self._rebalancer
        # A position that is no home and that no rule names may as well follow one that is.
        run = min(most_new_stations(rebalancer.rules, question.stations, most), question.positions)
        marks = {0, *self._instance.rules.marked, *(at for at, _ in self._homes.values())}
        positions = sorted({at + step for at in marks for step in range(run + 1)} - {0})
        if len(self._instance.ids) * len(positions) <= LARGEST_MODEL:
            scope = MoveScope(self._homes, positions, rebalancer.bound, most, self._stages[0])
            model = move_model(self._instance, question, self._seed, scope)
            thread = ThreadPoolExecutor(1)
            self._running = thread, model, thread.submit(model.solve)
