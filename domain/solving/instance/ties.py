"""Which tasks the groups and fixtures tie together."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from attrs import frozen

from ...model.precedence import placing_order
from ...model.product import Group, Product
from ...wording import name_tasks


class Tie(NamedTuple):
    """A group or a fixture."""

    name: str
    tasks: Group
    location: int | None = None
    side: str = ""


class Bundle(NamedTuple):
    """Ties that overlap, and so fall to one worker."""

    ties: tuple[Tie, ...]
    tasks: tuple[str, ...]


Link = tuple[str, str, int]
"""Two tasks, and how many positions the second must at least come after the first."""


@frozen
class Ties:
    product: Product

    @cached_property
    def all(self) -> tuple[Tie, ...]:
        """The fixtures along the floor, then the groups."""
        fixtures = (
            Tie(f"the fixture at {location}", tasks, *location)
            for location, tasks in sorted(self.product.fixtures.items())
        )
        groups = (
            Tie(f"the group of {name_tasks(tasks)}", tasks) for tasks in sorted(self.product.groups)
        )
        return *fixtures, *groups

    @cached_property
    def fixtures(self) -> tuple[Tie, ...]:
        return self.all[: len(self.product.fixtures)]

    @cached_property
    def bundles(self) -> tuple[Bundle, ...]:
        # A B task is at both stations, so ties that share only B tasks may take a side each.
        tasks = self.product.tasks
        united: list[tuple[set[str], list[Tie]]] = []
        for tie in self.all:
            members, ties = {task for task in tie.tasks if tasks[task].side != "B"}, [tie]
            for other in [other for other in united if not members.isdisjoint(other[0])]:
                united.remove(other)
                members, ties = members | other[0], other[1] + ties
            united.append((members, ties))
        return tuple(
            Bundle(tuple(ties), tuple(dict.fromkeys(task for tie in ties for task in tie.tasks)))
            for _, ties in united
        )

    @cached_property
    def links(self) -> tuple[Link, ...]:
        """What the ties add to the precedences, as far as positions go."""
        together = [pair for tie in self.all for pair in pairwise(tie.tasks)]
        apart = []
        for first, second in pairwise(self.fixtures):
            if first.location == second.location:
                together.append((first.tasks[0], second.tasks[0]))
            else:
                apart.append((first.tasks[0], second.tasks[0], 1))
        return *apart, *(link for a, b in together for link in ((a, b, 0), (b, a, 0)))

    @cached_property
    def blocks(self) -> tuple[tuple[str, ...], ...]:
        """Every task, with those that must share its position; all in precedence order."""
        order = list(placing_order(self.product))
        if not self.links:
            return tuple((task,) for task in order)
        ahead = {task: list(self.product.successors[task]) for task in order}
        behind = {task: list(self.product.predecessors[task]) for task in order}
        for first, second, _ in self.links:
            ahead[first].append(second)
            behind[second].append(first)

        # Kosaraju's strongly connected components.
        seen: set[str] = set()
        finished = [task for start in order for task in _depth_first(ahead, start, seen)]
        seen.clear()
        index = {task: number for number, task in enumerate(order)}
        return tuple(
            tuple(sorted(_depth_first(behind, task, seen), key=index.__getitem__))
            for task in reversed(finished)
            if task not in seen
        )


def _depth_first(neighbours: Mapping[str, list[str]], start: str, seen: set[str]) -> Iterator[str]:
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
