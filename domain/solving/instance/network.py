"""The precedence network, read from one end of the line."""

from collections.abc import Sequence
from functools import cached_property

from attrs import frozen

from .bitset import mask_of, members, union


@frozen(eq=False)
class Network:
    order: range
    """Every task, each after its predecessors."""
    predecessors: Sequence[Sequence[int]]
    successors: Sequence[Sequence[int]]
    ancestors: Sequence[int]
    descendants: Sequence[int]

    @cached_property
    def sources(self) -> int:
        return mask_of(task for task in self.order if not self.predecessors[task])

    def reversed(self) -> "Network":
        return Network(
            self.order[::-1], self.successors, self.predecessors, self.descendants, self.ancestors
        )

    def before(self, tasks: int) -> int:
        return union(self.ancestors[task] for task in members(tasks))

    def released(self, task: int, done: int) -> int:
        """The tasks that were waiting for this one alone. It is among those done."""
        ancestors, found = self.ancestors, 0
        for after in self.successors[task]:
            if ancestors[after] & done == ancestors[after]:
                found |= 1 << after
        return found & ~done


def network_of(predecessors: Sequence[Sequence[int]]) -> Network:
    """The network of tasks that are numbered after their predecessors."""
    order = range(len(predecessors))
    successors: list[list[int]] = [[] for _ in order]
    for task in order:
        for before in predecessors[task]:
            successors[before].append(task)
    return Network(
        order,
        predecessors,
        successors,
        _reach(order, predecessors),
        _reach(order[::-1], successors),
    )


def _reach(order: range, neighbours: Sequence[Sequence[int]]) -> list[int]:
    reached = [0] * len(order)
    for task in order:
        for other in neighbours[task]:
            reached[task] |= reached[other] | 1 << other
    return reached
