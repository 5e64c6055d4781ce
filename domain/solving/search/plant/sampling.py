"""A few promising loads for a position, out of the many that it could take."""

from collections.abc import Iterator

from ...instance.bitset import members, union
from ...instance.rules import CLOSED
from ..priority_rules import PriorityRule
from ..space import Load, Node, Opening
from .filling import Filling
from .greedy import greedy_load
from .pressure import Pressure
from .space import PlantSpace


class PlantSampler:
    def __init__(self, space: PlantSpace, rule: PriorityRule) -> None:
        self._space, self._rule, self._random = space, rule, rule.random
        self._pressure = Pressure(space, rule.random)

    def gain(self, node: Node) -> float:
        return self._rule.gain(node) + self._pressure.gain(node)

    def loads(self, node: Node, opening: Opening, tries: int) -> Iterator[Load | None]:
        """None stands for a beat."""
        space, random = self._space, self._random.random
        if opening.position > node.position + 1:
            tries = -(-tries // 4) if self._is_worth_passing(node, opening.position) else 0
        shapes = [opening]
        if space.instance.sides == 2 and node.stations < 2 * node.positions * space.most_copies:
            left, right = opening.limits
            shapes += [opening._replace(limits=only) for only in ((left, CLOSED), (CLOSED, right))]
            shapes += [opening] * 5
        long = self._in_reach(node, opening)
        for attempt in range(tries):
            shape, copies, errand = self._random.choice(shapes) if attempt else opening, 1, 0
            if long and (opening.required & space.long or random() < 0.6):
                copies, errand = self._random.choice(long)
            filling = Filling(space, node, shape, space.window(shape, copies))
            filling.required |= errand
            dispatch = self._rule.dispatch(node, opening)
            dispatch = dispatch._replace(ending=int(space.capacity * random() * 0.6))
            leaning = self._pressure.leaning(node, copies)
            if load := greedy_load(
                filling, dispatch, leaning, int(space.capacity * 0.02 * random())
            ):
                yield load
            yield None

    def _is_worth_passing(self, node: Node, position: int) -> bool:
        """Whether the positions before this one might stay empty, and not be loaded instead."""
        fixed, rules = self._space.fixed, self._space.instance.rules
        if position not in fixed or position in rules.locked or rules.limits:
            return True
        sooner = union(tasks for at, tasks in fixed.items() if node.position < at < position)
        return bool(fixed[position] & node.ready & ~sooner)

    def _in_reach(self, node: Node, opening: Opening) -> list[tuple[int, int]]:
        """The long tasks that the position might take: their copies, and all that they need."""
        space, found = self._space, []
        models, ancestors = space.models, space.instance.network.ancestors
        for task in members(space.long & opening.allowed):
            copies, needs = models.copies(task, space.question.cycle), ancestors[task] & ~node.done
            room = (copies * space.capacity - models.loads[task]) * space.instance.sides
            if needs & ~opening.allowed or needs & space.long or copies > node.stations:
                continue
            if not needs or models.load_of(needs) <= room:
                found.append((copies, needs | 1 << task))
        return found
