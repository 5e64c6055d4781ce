"""Filling a plain line from both ends at once, as in Scholl and Klein's SALOME (1997).

Each node goes on at the end that has fewer loads to choose from. Idle time that the precedences
force near either end then shows at once, and the middle, where anything fits, is left for last.
"""

from collections.abc import Iterator

from ..bounds.packing import Dimension, Measure, Weights, packing_dimensions
from ..instance.instance import Instance
from ..instance.question import LEFT, Line, Placement, Question
from .loads.station import StationLoads
from .priority_rules import PriorityRule
from .space import Load, Node, Opening, Space


class TwoEndedSpace(Space):
    """A node's `position` and `ready` are those of the near end."""

    has_direction = False

    def __init__(
        self, instance: Instance, question: Question, extra: Measure | None = None
    ) -> None:
        """It is also bounded by the `extra` measure."""
        self._extra = extra
        super().__init__(instance, question)
        self.ends = Space(instance, question), Space(instance.reversed, question)
        for end in self.ends:
            end.packing = self.packing
        self.root = self.root._replace(far_ready=self.ends[1].root.ready)

    def openings(self, node: Node) -> Iterator[Opening]:
        for opening in super().openings(node):
            yield opening._replace(required=0)

    def views(self, node: Node) -> Iterator[tuple[Node, Opening]]:
        """The node and its opening as each end sees them, with the other end still to be filled."""
        far = self.root.positions - node.positions - node.position
        for end, ready, beyond in zip(
            self.ends, (node.ready, node.far_ready), (far, node.position), strict=True
        ):
            view = node._replace(ready=ready, positions=node.positions + beyond)
            yield view, next(end.openings(view))

    def after(self, node: Node, opening: Opening, load: Load) -> Node | None:
        near, far = (node.ready, load.ready) if load.is_far else (load.ready, node.far_ready)
        child = super().after(node, opening, load._replace(ready=near & ~load.done))
        position = node.position + (not load.is_far)
        return child and child._replace(position=position, far_ready=far & ~load.done)

    def line(self, last: Node) -> Line:
        nodes, placed = [last], {}
        while earlier := nodes[-1].parent:
            nodes.append(earlier)
        far, times = len(nodes), self.instance.times
        for parent, node in zip(nodes[:0:-1], nodes[-2::-1], strict=True):
            is_far = node.position == parent.position
            far -= is_far
            for task, _, start in node.bookings:
                mirrored = Placement(far, LEFT, self.question.cycle - start - times[task])
                placed[task] = mirrored if is_far else Placement(node.position, LEFT, start)
        return tuple(placed[task] for task in range(len(placed)))

    def _weights(self) -> Weights:
        dimensions = packing_dimensions(self.instance, max(self.question.load, 1))
        if extra := self._extra:
            dimensions.append(
                Dimension([extra.sizes[t] for t in self.instance.times], extra.station)
            )
        return Weights(dimensions, max(self.question.stations, self.question.positions))


class TwoEndedLoads:
    def __init__(self, space: TwoEndedSpace, rule: PriorityRule, tolerance: float) -> None:
        self._space = space
        priorities = (PriorityRule(end, rule.random).priority(0.1) for end in space.ends)
        self._ends = [
            StationLoads(end, priority, tolerance)
            for end, priority in zip(space.ends, priorities, strict=True)
        ]
        self.footprint = self._ends[0].footprint

    def __call__(self, node: Node, opening: Opening) -> Iterator[Load | None]:
        choices = []
        for is_far, (view, own) in enumerate(self._space.views(node)):
            candidates = self._ends[is_far].candidates(view)
            breadth = self._ends[is_far].breadth(candidates, own.idle)
            choices.append((breadth, is_far, view, own, candidates))
        _, is_far, view, own, candidates = min(choices)
        del choices
        for load in self._ends[is_far].listing(view, own, candidates):
            yield load._replace(is_far=True) if load and is_far else load
