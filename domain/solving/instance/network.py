"""The precedence network, read from one end of the line."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from attrs import frozen

from .bitset import mask_of, members, union


@frozen(eq=False)
class Network:
    order: range
    """Every task, each after its predecessors."""
    predecessors: Sequence[Sequence[int]]
    successors: Sequence[Sequence[int]]
    mirror: "Network | None" = None
    """The network that this one reverses, whose masks it shares."""

    @cached_property
    def ancestors(self) -> Sequence[int]:
        return self.mirror.descendants if self.mirror else _reach(self.order, self.predecessors)

    @cached_property
    def descendants(self) -> Sequence[int]:
        return self.mirror.ancestors if self.mirror else _reach(self.order[::-1], self.successors)

    @cached_property
    def sources(self) -> int:
        return mask_of(task for task in self.order if not self.predecessors[task])

    def reversed(self) -> "Network":
        return Network(self.order[::-1], self.successors, self.predecessors, self)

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
    return Network(order, predecessors, successors)


def strong_components(network: Network, arcs: Sequence[tuple[int, int]]) -> list[tuple[int, ...]]:
    """The tasks that more arcs join into loops (Kosaraju). All come after their predecessors."""
    if not arcs:
        return [(task,) for task in network.order]
    ahead, behind = list(map(list, network.successors)), list(map(list, network.predecessors))
    for first, second in arcs:
        ahead[first].append(second)
        behind[second].append(first)
    seen: set[int] = set()
    finished = [task for start in network.order for task in _depth_first(ahead, start, seen)]
    seen.clear()
    return [tuple(sorted(_depth_first(behind, t, seen))) for t in finished[::-1] if t not in seen]


def _depth_first(neighbours: Sequence[list[int]], start: int, seen: set[int]) -> Iterator[int]:
    """The unseen tasks that `start` leads to, each after all that it leads to itself."""
    path = [] if start in seen else [(start, iter(neighbours[start]))]
    seen.add(start)
    while path:
        for task in path[-1][1]:
            if task not in seen:
                seen.add(task)
                path.append((task, iter(neighbours[task])))
                break
        else:
            yield path.pop()[0]


def _reach(order: range, neighbours: Sequence[Sequence[int]]) -> list[int]:
    reached = [0] * len(order)
    for task in order:
        for other in neighbours[task]:
            reached[task] |= reached[other] | 1 << other
    return reached
