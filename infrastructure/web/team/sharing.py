"""Keeping one user from taking the whole server."""

from threading import Lock

from ....domain.errors import RefusedError
from ..searches import BackgroundSearch, SearchRunner

THREADS = 24
"""Further requests wait their turn. Each thread may hold a connection, and PostgreSQL's usual 100
must do for a few servers."""
MOST_SEARCHES = 2
"""Each takes several cores."""
LONGEST_SEARCH = 600
"""Seconds."""


class TeamSearches:
    """Each user has a runner, and so sees and stops only their own search."""

    def __init__(self) -> None:
        self._runners: dict[str, SearchRunner] = {}
        self._starting = Lock()

    def of(self, name: str) -> SearchRunner:
        return self._runners.setdefault(name, _OwnRunner(self._runners, self._starting))

    def finish(self) -> None:
        for runner in list(self._runners.values()):
            runner.finish()


class _OwnRunner(SearchRunner):
    def __init__(self, runners: dict[str, SearchRunner], starting: Lock) -> None:
        super().__init__()
        self._runners, self._among_all = runners, starting

    def start(self, search: BackgroundSearch) -> None:
        if search.time_limit > LONGEST_SEARCH:
            raise RefusedError(f"On this server, a search takes at most {LONGEST_SEARCH} s.")
        with self._among_all:
            others = (each for each in list(self._runners.values()) if each is not self)
            if sum(each.is_running for each in others) >= MOST_SEARCHES:
                raise RefusedError("The server is busy with others' searches. Try again shortly.")
            super().start(search)
