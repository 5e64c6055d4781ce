"""Whether the tasks of a station, or of a position, use more of a resource than it has."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from operator import or_

from ...constraints.requirements import Resource
from .bitset import mask_of, members, union


class Resources:
    """A position is given as its *crews*: the tasks of each worker there, as bit masks."""

    def __init__(self, resources: Sequence[Resource]) -> None:
        self.all = resources
        self.used_by: dict[int, list[Resource]] = {}
        for resource in resources:
            for task in resource.amounts:
                self.used_by.setdefault(task, []).append(resource)
        self.users = mask_of(self.used_by)
        self._users_of = {resource: mask_of(resource.amounts) for resource in resources}

    @cached_property
    def uses(self) -> Mapping[int, Sequence[tuple[int, int, int, bool]]]:
        """Task → each resource's index, amount and capacity, and whether both sides share it."""
        index = {resource: number for number, resource in enumerate(self.all)}
        return {
            task: [(index[r], r.amounts[task], r.capacity, r.scope == "position") for r in used]
            for task, used in self.used_by.items()
        }

    @cached_property
    def too_large(self) -> int:
        """The tasks that use more of something than any place has."""
        return union(self.larger(index, each.capacity) for index, each in enumerate(self.all))

    def larger(self, index: int, amount: int) -> int:
        """The tasks that use more than so much of a resource."""
        amounts, tasks = self._ranked[index]
        return tasks[bisect_right(amounts, amount)]

    @cached_property
    def _ranked(self) -> Sequence[tuple[list[int], list[int]]]:
        """For each resource its amounts in order, and for each of those the tasks from there on."""
        found = []
        for resource in self.all:
            users = sorted(resource.amounts, key=resource.amounts.__getitem__)
            masks = accumulate([1 << task for task in reversed(users)], or_, initial=0)
            found.append((sorted(resource.amounts.values()), [*masks][::-1]))
        return found

    def of(self, tasks: Iterable[int]) -> Iterable[Resource]:
        """Those that any of the tasks use, each once."""
        return dict.fromkeys(each for task in tasks for each in self.used_by.get(task, ()))

    def admit(self, tasks: int, workers: Sequence[int], crews: Sequence[int]) -> bool:
        """Whether these workers can take on more tasks."""
        for resource in self._used_by_any(tasks):
            shared = resource.scope == "position"
            for crew in [union(crews)] if shared else map(crews.__getitem__, workers):
                if self._use(resource, crew | tasks) > resource.capacity:
                    return False
        return True

    def are_kept(self, crews: Sequence[int]) -> bool:
        return all(self.admit(crew, [worker], crews) for worker, crew in enumerate(crews))

    def _used_by_any(self, tasks: int) -> Iterator[Resource]:
        return (each for task in members(tasks & self.users) for each in self.used_by[task])

    def _use(self, resource: Resource, tasks: int) -> int:
        return sum(map(resource.amounts.__getitem__, members(tasks & self._users_of[resource])))
