"""From a key press or a drop to the repainted line, with the change stored.

python -m benchmarks.workbench [FILE]...

It times the vehicle, then each FILE, such as a benchmark instance of 1,000 tasks, or with no FILE
a generated line of that size. It needs `chromium` on the PATH.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import monotonic

from playwright.sync_api import Browser, sync_playwright

from linewright.application.workspace import Workspace
from linewright.domain.commands.destinations import find_obstacles, floor_stations
from linewright.domain.commands.tasks import EditTask
from linewright.domain.solving.goal import Budget
from linewright.infrastructure.importers.intake import import_example, prepare_import
from linewright.infrastructure.wiring import open_store
from tests.end_to_end.workbench.driving import Driver, Server, launch

from .checking import check
from .instances import planted, written
from .processes import verdict

ROUNDS = 15
"""Of each edit: enough for a steady median, though about half are refused."""

# The clock is the browser's: from the input event until the frame that shows the new revision.
_STOPWATCH = """() => {
    let began;
    for (const name of ["keydown", "pointerup"]) {
        addEventListener(name, (event) => (began = event.timeStamp), { capture: true });
    }
    const watch = new MutationObserver(() => {
        window.lap = new Promise((resolve) => requestAnimationFrame(() => {
            setTimeout(() => resolve(performance.now() - began));
        }));
    });
    watch.observe(document.getElementById("page"), { attributeFilter: ["data-mark"] });
    watch.observe(document.getElementById("question"), { attributeFilter: ["open"] });
}"""


class Session:
    """Edits at random, each undone again. One that is refused stores nothing, and is not timed."""

    def __init__(self, bench: Driver, workspace: Workspace) -> None:
        self.laps: dict[str, list[float]] = defaultdict(list)
        self._bench, self._workspace, self._chance = bench, workspace, Random(0)
        self._revision = workspace.revision
        bench.page.evaluate(_STOPWATCH)

    def press(self, what: str, key: str) -> None:
        self._select()
        self._bench.press(key)
        self._note(what)

    def drag(self) -> None:
        task, line = self._select(), self._workspace.balance()
        here = line.assignments[task]
        near = [at for at in floor_stations(line) if abs(at.position - here.position) == 1]
        obstacles = find_obstacles(line, [task], near)
        if allowed := [at for at in near if at not in obstacles]:
            self._bench.carry(task, self._bench.station(self._chance.choice(allowed)))
            self._bench.drop()
            self._note("drop")

    def _select(self) -> str:
        """A task that is large enough to be hit with the mouse."""
        product = self._workspace.state().product
        large = [task.id for task in product.tasks.values() if task.time * 25 > product.cycle]
        task = self._chance.choice(large)
        self._bench.task(task).evaluate("box => box.scrollIntoView({inline: 'center'})")
        self._bench.select(task)
        return task

    def _note(self, what: str) -> None:
        """A costly drop asks first. Its time is that of the question and of the answer."""
        asking = 0
        if self._bench["#question[open]"].count():
            asking = self._bench.page.evaluate("window.lap")
            self._bench.answer()
        if self._workspace.revision > self._revision:
            self.laps[what].append(asking + self._bench.page.evaluate("window.lap"))
            self._bench.press("Control+z")
            self.laps["undo"].append(self._bench.page.evaluate("window.lap"))
            self._revision = self._workspace.revision


def results(browser: Browser, file: Path | None) -> Iterator[bool]:
    with (
        TemporaryDirectory() as folder,
        open_store(Path(folder) / "linewright.db", create=True) as store,
    ):
        if file:
            prepare_import(store, file).commit()
        else:
            import_example(store, "vehicle")
        workspace, server = store.product(), Server(folder)
        server.start()
        try:
            bench = Driver(browser.new_page(viewport={"width": 1366, "height": 768}), server)
            bench.open()
            # Within 100 ms an edit feels instant, and within 500 ms it keeps the user's flow.
            for state in ("reflowing", "with a plan"):
                session = Session(bench, workspace)
                for _ in range(ROUNDS):
                    for what, key in (("earlier", "e"), ("later", "l"), ("lock", "k")):
                        session.press(what, key)
                    session.drag()
                yield from _verdicts(f"{workspace.name}, {state}", session, 500 if file else 100)
                yield _other_writer(bench, workspace)
                line = workspace.optimize(budget=Budget(time_limit=3))[0].after
                check(line.product, line.assignments.values())
                bench.open()
            bench.page.close()
        finally:
            server.stop()


def _other_writer(bench: Driver, workspace: Workspace) -> bool:
    delays = []
    for _ in range(5):
        task = workspace.state().product.order[0]
        revision = workspace.apply(EditTask(task, name=f"Name {workspace.revision}")).revision
        stored = monotonic()
        bench[f'#page[data-mark="{revision}"]'].wait_for()
        delays.append(monotonic() - stored)
    what = f"{workspace.name}, another writer's edit appears"
    return verdict(what, f"slowest {max(delays):.2f} s", "2 s", max(delays) <= 2)


def _verdicts(title: str, session: Session, target: int) -> Iterator[bool]:
    for what, laps in sorted(session.laps.items()):
        figure = f"median {median(laps):.0f} ms, slowest {max(laps):.0f} ms, of {len(laps)}"
        yield verdict(f"{title}, {what}", figure, f"{target} ms", median(laps) <= target)


if __name__ == "__main__":
    with sync_playwright() as playwright, TemporaryDirectory() as scratch:
        chromium = launch(playwright)
        given = [*map(Path, sys.argv[1:])]
        files = None, *(given or [written(planted(140, 1, 0), Path(scratch) / "generated.json")])
        missed = sum(not met for file in files for met in results(chromium, file))
    sys.exit(missed > 0)
