"""A question as a CP-SAT model, where times vary by model or positions may be parallel."""

from collections import defaultdict
from itertools import combinations

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ...domain.solving.instance.instance import Instance
from ...domain.solving.instance.question import Question, Spot
from ...domain.solving.instance.support import ONE_CLOCK
from .cp_sat import Model


def model_of(instance: Instance, question: Question, seed: int) -> Model:
    return (Model if ONE_CLOCK(instance) else PlantModel)(instance, question, seed)


class PlantModel(Model):
    """Tasks take turns in one order, and each model has its own finish for each of them.

    Where no worker can have to wait, sums say it all, and the tasks' numbers are the order.
    """

    def _start(self, task: int) -> int:
        return self._solver.value(self._turns[task]) if self._turns else task

    def _schedule(self) -> None:
        instance, model = self._instance, self._model
        self._models = instance.models
        self._copies = self._count_copies()
        """By slot: each number of copies that it could have, and whether it does."""
        self._turns: list[IntVar] = []
        self._finishes: list[list[IntVar]] = []
        """By task, then by model, in grains."""
        for task in instance.network.order:
            for other in instance.network.predecessors[task]:
                model.add(self._slots[task] >= self._slots[other])
        if instance.sides == 2 or instance.rules.starts:
            self._time_tasks()
            self._take_turns()

    def _count_copies(self) -> list[dict[int, IntVar]]:
        model, cycle = self._model, self._question.cycle
        causes: list[dict[int, list[IntVar]]] = [defaultdict(list) for _ in self._positions]
        for task, choices in enumerate(self._choices):
            if (copies := self._models.copies(task, cycle)) > 1:
                for (slot, _), chosen in choices.items():
                    causes[slot][copies].append(chosen)
        found = []
        for long in causes:
            counts = {copies: model.new_bool_var("") for copies in (1, *long)}
            model.add_exactly_one(counts.values())
            for copies, tasks in long.items():
                model.add_bool_or(tasks).only_enforce_if(counts[copies])
                for chosen in tasks:
                    enough = [has for count, has in counts.items() if count >= copies]
                    model.add_bool_or(enough).only_enforce_if(chosen)
            found.append(counts)
        return found

    def _time_tasks(self) -> None:
        instance, model, models = self._instance, self._model, self._models
        latest = self._deadline(models.most_copies(self._question.cycle))
        for task, times in enumerate(models.times):
            self._turns.append(model.new_int_var(0, len(models.times), ""))
            self._finishes.append([model.new_int_var(0, latest, "") for _ in times])
            for finish, time in zip(self._finishes[task], times, strict=True):
                model.add(finish >= time)
                if task in instance.rules.starts and self._has(time):
                    model.add(finish == instance.rules.starts[task] // models.grain + time)
            for other in instance.network.predecessors[task]:
                together = model.new_bool_var("")
                model.add(self._slots[task] > self._slots[other]).only_enforce_if(~together)
                self._follows(other, task, together, even_if_skipped=True)

    def _take_turns(self) -> None:
        """Of two tasks that one worker does, one comes first in every model that has both."""
        instance, model = self._instance, self._model
        for first, second in combinations(instance.network.order, 2):
            shared = [
                (tasks[first], tasks[second])
                for tasks in self._candidates.values()
                if first in tasks and second in tasks
            ]
            if shared and not instance.network.ancestors[second] >> first & 1:
                ahead, behind = model.new_bool_var(""), model.new_bool_var("")
                for one, other in shared:
                    model.add_bool_or(~one, ~other, ahead, behind)
                self._follows(first, second, ahead)
                self._follows(second, first, behind)

    def _follows(
        self, first: int, second: int, when: IntVar, even_if_skipped: bool = False
    ) -> None:
        model, times = self._model, self._models.times
        model.add(self._turns[first] < self._turns[second]).only_enforce_if(when)
        each = self._finishes[first], self._finishes[second], times[first], times[second]
        for before, finish, earlier_time, time in zip(*each, strict=True):
            if even_if_skipped or (self._has(earlier_time) and self._has(time)):
                model.add(finish >= before + time).only_enforce_if(when)

    def _limit(self, station: Spot, limit: int, staffed: IntVar) -> LinearExpr:
        model, models, question = self._model, self._models, self._question
        crews = {copies: model.new_bool_var("") for copies in self._copies[station[0]]}
        model.add(LinearExpr.sum([*crews.values()]) == staffed)
        for copies, crew in crews.items():
            model.add_implication(crew, self._copies[station[0]][copies])

        def by_copies(amounts: list[int]) -> LinearExpr:
            return LinearExpr.weighted_sum([*crews.values()], amounts)

        endless = models.never * models.scale
        rooms = [min(models.room(question, copies, limit), endless) for copies in crews]
        model.add(self._total(station, models.loads) <= by_copies(rooms))
        deadline = by_copies([self._deadline(copies) for copies in crews])
        ends = []
        for index, times in enumerate(zip(*models.times, strict=True)):
            ends.append(end := model.new_int_var(0, models.never, ""))
            model.add(self._total(station, times) <= end)
            model.add(end <= deadline)
            for task, chosen in self._candidates[station].items() if self._finishes else ():
                if self._has(times[task]):
                    model.add(end >= self._finishes[task][index]).only_enforce_if(chosen)
        weights = [weight * models.mix.rate_scale for weight in models.mix.weights]
        busy = LinearExpr.weighted_sum(ends, weights) - self._total(station, models.unfitted)
        windows = [min(models.most_busy(copies * question.cycle), endless) for copies in crews]
        model.add(busy <= by_copies(windows))
        return by_copies([*crews])

    def _workers(self, station: Spot, counted: IntVar) -> LinearExpr:
        counts = self._copies[station[0]]
        workers = self._model.new_int_var(0, max(counts), "")
        for copies, has in counts.items():
            self._model.add(workers >= copies * counted).only_enforce_if(has)
        return workers

    def _deadline(self, copies: int) -> int:
        models = self._models
        return min(models.deadline(self._question, copies) // models.grain, models.never)

    def _has(self, time: int) -> bool:
        """Whether a model with this time for a task has that task."""
        return bool(time) or not self._models.mix.skips
