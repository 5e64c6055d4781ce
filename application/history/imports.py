"""The imports that a product's tasks came from."""

from collections.abc import Iterator

from ...domain.history.change import Change
from ..ports import Journal
from .log import entries
from .timeline import Timeline


def imports_in_effect(journal: Journal, name: str, revision: int) -> Iterator[Change]:
    """Newest first, with those of other products that a fork or a merge brought in."""
    trails: dict[Iterator[Change], Change] = {}
    seen: set[str] = set()

    def follow(trail: Iterator[Change]) -> None:
        if change := next(trail, None):
            trails[trail] = change

    follow(_trail(Timeline(journal, name), revision))
    while trails:
        trail = max(trails, key=lambda each: trails[each].time)
        change = trails.pop(trail)
        if change.digest in seen:
            continue  # Another trail has come this way, and goes on from here.
        seen.add(change.digest)
        if change.origin:
            follow(_trail(Timeline(journal, change.origin.product), change.origin.revision))
        else:
            yield change
        follow(trail)


def _trail(timeline: Timeline, revision: int) -> Iterator[Change]:
    for entry in entries(timeline, revision):
        change = entry.change
        if entry.in_effect and change.kind == "restore" and not change.target:
            return  # It took another product's state, which the earlier imports did not make.
        if entry.in_effect and (change.kind == "import" or change.origin):
            yield change
