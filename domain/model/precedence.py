"""Questions about the precedence network."""

from collections import deque
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from typing import TypeAlias

from .product import Arc, Product

Neighbours: TypeAlias = Mapping[str, Sequence[str]]


def unordered_warning(product: Product) -> tuple[str, ...]:
    """A list whose precedences were never entered gives a fine line that nobody can build."""
    if product.precedences or len(product.tasks) < 2:
        return ()
    return (
        "Warning: the product has no precedences, so a balance may put its tasks in any order. "
        "Add them before you rely on one.",
    )


def reachable(neighbours: Neighbours, starts: Iterable[str]) -> set[str]:
    """Descendants along successors, ancestors along predecessors."""
    found: set[str] = set()
    waiting = list(starts)
    while waiting:
        fresh = set(neighbours[waiting.pop()]) - found
        found |= fresh
        waiting += fresh
    return found


def nearest_kept(neighbours: Neighbours, task: str, kept: Container[str]) -> list[str]:
    """The task if it is kept, or else the first ones beyond it that are."""
    found, seen = [task], {task}
    for each in found:
        if each not in kept:
            found += [neighbour for neighbour in neighbours[each] if neighbour not in seen]
            seen.update(neighbours[each])
    return [each for each in found if each in kept]


def find_path(successors: Neighbours, start: str, end: str) -> list[str] | None:
    """A shortest chain of precedences, both ends included."""
    came_from = {start: start}
    waiting = deque([start])
    while waiting and end not in came_from:
        task = waiting.popleft()
        for after in successors[task]:
            if after not in came_from:
                came_from[after] = task
                waiting.append(after)
    if end not in came_from:
        return None
    path = [end]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]


def find_loop(arcs: Iterable[Arc]) -> list[str] | None:
    """One loop, with its first task repeated at the end."""
    network: TopologicalSorter[str] = TopologicalSorter()
    for before, after in sorted(arcs):
        network.add(after, before)
    try:
        network.prepare()
    except CycleError as error:
        return list(error.args[1])
    return None


def spell_path(path: Iterable[str]) -> str:
    return " → ".join(path)


def placing_order(product: Product) -> Iterator[str]:
    """Again and again, the first task in the list whose predecessors have all been taken."""
    order, rank, successors = product.order, product.rank, product.successors
    waiting = [len(product.predecessors[task]) for task in order]
    ready = [index for index, left in enumerate(waiting) if not left]
    while ready:
        task = order[heappop(ready)]
        yield task
        for after in successors[task]:
            index = rank[after]
            waiting[index] -= 1
            if not waiting[index]:
                heappush(ready, index)


def descendants(product: Product) -> Iterator[tuple[str, int, list[str]]]:
    """Each task, its descendants as a bit mask over list indices, and the successors that its other
    successors imply. They come one at a time, since 50,000 masks would fill 300 MB."""
    rank, indirect = product.rank, dict[str, int]()
    for task in reversed(list(placing_order(product))):
        mask, implied = indirect.pop(task, 0), []
        for after in product.successors[task]:
            if mask & (bit := 1 << rank[after]):
                implied.append(after)
            mask |= bit
        for before in product.predecessors[task]:
            indirect[before] = indirect[before] | mask if before in indirect else mask
        yield task, mask, implied
