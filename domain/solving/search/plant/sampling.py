"""A few promising loads for a position, out of the many that it could take.

The odds here are rules of thumb, like those in `pressure`.
"""

from collections.abc import Iterator

from ...instance.bitset import members, union
from ...instance.rules import CLOSED
from ..priority_rules import PriorityRule
from ..space import Load, Node, Opening
from .filling import Filling
from .greedy import greedy_load
from .pressure import Pressure
from .space import PlantSpace

_ENOUGH_READY = 8
"""With so many long tasks to choose from, looking for those that are nearly ready does not pay."""
_MOST_FETCHED = 30
"""A long task that waits for more tasks than this is not worth a try yet."""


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
        long = self._in_reach(node, opening) if tries else 0
        must_widen = opening.required & space.long or not node.ready & ~space.long
        for attempt in range(tries):
            shape, copies, closure = self._random.choice(shapes) if attempt else opening, 1, 0
            dispatch = self._rule.dispatch(node, opening)
            if long and (must_widen or random() < 0.6):
                task = dispatch.priority.first(long)
                task = task if random() < 0.3 else self._random.choice([*members(long)])
                closure = self._closure(task, node, opening)
                copies = space.copies_of(closure)[-1]
            filling = Filling(space, node, shape, space.window(shape, copies))
            filling.required |= closure
            dispatch = dispatch._replace(ending=int(space.capacity * 0.6 * random()))
            bias = self._pressure.bias(node, copies)
            patience = int(space.capacity * 0.02 * random())
            if load := greedy_load(filling, dispatch, bias, patience):
                yield load
            yield None

    def _is_worth_passing(self, node: Node, position: int) -> bool:
        """Whether the positions before this one might stay empty, and not be loaded instead."""
        fixed, rules = self._space.fixed, self._space.instance.rules
        if position not in fixed or position in rules.locked or rules.limits:
            return True
        sooner = union(tasks for at, tasks in fixed.items() if node.position < at < position)
        return bool(fixed[position] & node.ready & ~sooner)

    def _in_reach(self, node: Node, opening: Opening) -> int:
        """The long tasks that the position might take, with all that has to come with them."""
        space, long = self._space, self._space.long & opening.allowed
        if (long & node.ready).bit_count() >= _ENOUGH_READY and not opening.required:
            return long & node.ready
        found = 0
        for task in members(long):
            closure = self._closure(task, node, opening)
            fetched = closure & ~opening.required
            if not closure & ~opening.allowed and fetched.bit_count() <= _MOST_FETCHED:
                copies = space.copies_of(closure)[-1]
                room = copies * space.capacity * space.instance.sides
                found |= (copies <= node.stations and space.work_of(closure) <= room) << task
        return found

    def _closure(self, task: int, node: Node, opening: Opening) -> int:
        """All that the position has to take if it takes this task."""
        return (self._space.instance.due_with(task) | opening.required) & ~node.done
