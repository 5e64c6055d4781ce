"""What a page is looking at. All of it is in the address, so that links and Back work."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cached_property
from typing import Any

from flask import request, url_for

from ...application.errors import DamagedError
from ...application.history.instants import time_span
from ...application.history.releases import Standing, in_force
from ...application.history.undo import Direction
from ...application.history.versions import DATE_LIKE
from ...domain.events.line import ArchivedChanged, ReasonsChanged
from ...domain.history.change import Change, Release
from ...domain.history.diff import Diff, diff
from ...domain.model.task import Task
from .shared import shared

# For a request that states no size: as wide as a printed chart.
_USUAL_ROOM = 960, 520
# A chart's margins are fixed, so a smaller size would leave next to nothing for the plot.
_LEAST_ROOM = 320


class View:
    def __init__(self) -> None:
        self.workspace = shared().store.product(request.args.get("product"))
        self.name = self.workspace.name
        self.at = request.args.get("at") or None
        self.state = self.workspace.state(self.at and f"{self.name}@{self.at}")
        self.product = self.state.product
        self.line = self.state.balance
        self.editable = not (self.at or shared().read_only or self.product.archived)
        named = dict.fromkeys(request.args.getlist("task"))
        self.tasks = [task for task in named if task in self.product.tasks]
        """The selection. The last of them is the current task."""

    @property
    def task(self) -> Task | None:
        return self.product.tasks[self.tasks[-1]] if self.tasks else None

    @property
    def time(self) -> int:
        """Of all the selected tasks, on average."""
        return sum(self.product.load(self.product.tasks[task]) for task in self.tasks)

    @cached_property
    def latest(self) -> int:
        return self.workspace.revision if self.at else self.state.revision

    @cached_property
    def as_of(self) -> datetime | None:
        """The instant that was asked for, if the revision in view was found by a date."""
        return time_span(self.at)[1] if self.at and DATE_LIKE.match(self.at) else None

    @cached_property
    def in_force(self) -> Release | None:
        """What the floor is to build at the instant that was asked for, or else now."""
        instant = self.as_of or shared().store.services.clock()
        return in_force([each for _, each in self.workspace.releases()], instant)

    @cached_property
    def lower_bound(self) -> int:
        return shared().searches.lower_bound(self.name, self.line)

    def next_step(self, direction: Direction) -> Change | None:
        change = self.workspace.next_step(direction) if self.editable else None
        return change if change and self.may_take_back(change) else None

    def may_take_back(self, change: Change) -> bool:
        kinds = (ArchivedChanged, ReasonsChanged)
        return shared().may("approver") or not any(isinstance(e, kinds) for e in change.events)

    @cached_property
    def standing(self) -> Standing | None:
        """Whether the state in view is in force. None while the product has had no release."""
        workspace = self.workspace
        try:
            return workspace.standing(()) and workspace.standing(workspace.as_issued(self.state)[1])
        except DamagedError:  # As on a sheet: what cannot be shown to be in force is not.
            return Standing("draft")

    @property
    def has_versions(self) -> bool:
        return bool(shared().store.services.journal.revisions(self.name, "version"))

    def diff_of(self, revision: int) -> Diff:
        """What one change did."""
        return diff(self.workspace.balance(max(revision - 1, 1)), self.workspace.balance(revision))

    def link(self, endpoint: str, **values: Any) -> str:
        """Another page on the same product and revision."""
        everything: dict[str, Any] = {"product": self.name, "at": self.at, **values}
        return url_for(endpoint, **everything)

    def switch(self, endpoint: str, **values: Any) -> str:
        """Another page, with the same selection."""
        return self.link(endpoint, **{"task": self.tasks, **values})

    def varied(self, **values: Any) -> str:
        """This page, with some of its address changed."""
        kept = {key: given for key, given in request.args.lists() if key.isalpha()}
        kept.pop("endpoint", None)
        return self.link(str(request.endpoint), **(kept | {"task": self.tasks} | values))

    def toggled(self, task: str) -> list[str]:
        """The selection, with one task put in or taken out."""
        others = [each for each in self.tasks if each != task]
        return others if task in self.tasks else [*others, task]

    def marks(self) -> dict[str, Sequence[str]]:
        """Class → the tasks that get it, wherever the page shows them."""
        if self.task is None:
            return {"selected": []}
        return {
            "selected": self.tasks,
            "before": self.product.predecessors[self.task.id],
            "after": self.product.successors[self.task.id],
        }

    @property
    def is_drawn(self) -> bool:
        """Whether only the selection has changed, so that the page can keep its chart or list."""
        return request.headers.get("X-Drawn") == str(self.latest)

    @property
    def room(self) -> tuple[int, int]:
        """The width and height that the page has for a chart."""
        found = re.fullmatch("([0-9]{1,4})x([0-9]{1,4})", request.headers.get("X-Room", ""))
        width, height = map(int, found.groups()) if found else _USUAL_ROOM
        return max(width, _LEAST_ROOM), max(height, _LEAST_ROOM)


def choice(name: str, choices: Iterable[str]) -> str:
    """The address's value for `name`, or else the first of `choices`."""
    first, *others = choices
    return next((each for each in others if each == request.args.get(name)), first)
