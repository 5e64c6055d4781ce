"""Any sequence of edits, undos and redos, against a model that simply keeps every state."""

from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from linewright.domain.events import evolve
from linewright.domain.model.product import Product
from linewright.domain.model.soundness import contradictions
from linewright.infrastructure import api
from tests.checker import faults
from tests.stores import rows, small

tasks = st.sampled_from("abcdef")
some_tasks = st.lists(tasks, min_size=1, max_size=2)
times = st.integers(0, 11)
sides = st.sampled_from("LREB")
stations = st.sampled_from(["1-L", "1-R", "2-L", "2-R", "3-L", "2"])
models = st.sampled_from(["Base", "Sport", "sport"])
amounts = st.sampled_from([0, 1, "2.50", 6])
kinds = st.sampled_from(["press", "hoist"])
names = st.sampled_from([None, "ST10", "st10", "Paint"])
plain_commands = st.one_of(
    st.builds(api.AddTask, tasks, times, side=sides, after=st.lists(tasks, max_size=1)),
    st.builds(api.EditTask, tasks, time=times, name=st.none() | st.text(max_size=3)),
    st.builds(api.EditTask, tasks, side=sides, description=st.text(max_size=3)),
    st.builds(api.RemoveTask, tasks),
    st.builds(api.AddPart, tasks, st.just("Bolt"), quantity=st.sampled_from(["1", "2.50", "10"])),
    st.builds(api.RemovePart, tasks, st.just("Bolt")),
    st.builds(api.Link, tasks, tasks),
    st.builds(api.Unlink, tasks, tasks),
    st.builds(api.ChainTasks, st.lists(tasks, max_size=3)),
    st.builds(api.SetLine, cycle=st.integers(6, 12), sides=st.none() | st.integers(1, 2)),
    st.builds(api.SetLine, floor=st.integers(0, 6), unit=st.sampled_from([None, "s"])),
    st.builds(api.SetLimit, stations, st.none() | times),
    st.builds(api.LockTask, tasks, st.none() | stations, st.none() | st.integers(0, 3)),
    st.builds(api.UnlockTask, tasks),
    st.builds(api.GroupTasks, some_tasks),
    st.builds(api.UngroupTasks, some_tasks),
    st.builds(api.KeepApart, some_tasks, st.sampled_from(["station", "position"])),
    st.builds(api.RemoveApart, some_tasks),
    st.builds(api.AddFixture, stations, some_tasks),
    st.builds(api.RemoveFixture, stations),
    st.builds(api.MoveTasks, some_tasks, stations),
    st.builds(api.MoveEarlier, some_tasks),
    st.builds(api.MoveLater, some_tasks),
    st.sampled_from([api.KeepPlan(), api.ClearPlan(), api.SortList()]),
)
plant_commands = st.one_of(
    st.builds(api.AddModel, models, amounts),
    st.builds(api.EditModel, models, st.none() | amounts, st.none() | models),
    st.builds(api.SetMix, st.dictionaries(models, amounts)),
    st.builds(api.RemoveModel, models),
    st.builds(api.AddTask, tasks, times, times=st.dictionaries(models, times, max_size=1)),
    st.builds(api.EditTask, tasks, times=st.dictionaries(models, st.none() | times, max_size=1)),
    st.builds(api.EditTask, tasks, rate=st.sampled_from(["30%", 1]), spread=st.none() | times),
    st.builds(
        api.EditTask,
        tasks,
        needs=st.lists(kinds, max_size=2),
        value=st.sampled_from(["waste", "va=3, nva=1", "none"]),
    ),
    st.builds(
        api.EditTask,
        tasks,
        attributes=st.fixed_dictionaries({"strain": amounts | st.sampled_from([None, "high"])}),
    ),
    st.builds(api.SplitTask, tasks, st.integers(1, 3)),
    st.builds(api.SetLine, peak=st.sampled_from([1, "120%"]), parallel=st.booleans()),
    st.builds(api.SetLine, most_equipment=st.integers(0, 2)),
    st.builds(api.SetLine, demand=st.integers(8, 12), available=st.just(100)),
    st.builds(api.SetLine, worker_worth=st.integers(0, 2)),
    st.builds(api.SetLine, uptime=st.sampled_from(["85%", 1])),
    st.builds(api.SetCap, st.just("strain"), st.none() | amounts),
    st.builds(api.SetEquipment, kinds, st.lists(stations, max_size=2), st.none() | st.just(1)),
    st.builds(api.RemoveEquipment, kinds),
    st.builds(api.NameStation, stations, names),
    st.builds(api.AddFixture, stations, some_tasks, names),
    st.builds(api.EditFixture, stations, st.none() | stations, name=names),
    st.builds(api.MoveTasks, some_tasks, stations, tasks),
    st.sampled_from([api.MakeManual(), api.MakeManual(), api.RepairPlan()]),
)
commands = plain_commands | plant_commands


class History(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = TemporaryDirectory()
        self.path = Path(self.folder.name) / "plant.db"
        self.frequent_snapshots = patch(
            "linewright.application.history.timeline._COST_BETWEEN_SNAPSHOTS", 24
        )
        self.frequent_snapshots.start()
        self.store = api.open_store(self.path, create=True)
        self.cart = small(self.store, "a:4 b:4L c:3R d:5", "a>b a>c", sides=2)
        self.done, self.undone = [Product(), self.cart.state().product], []
        self.revisions = {1: self.done[-1]}
        self.rows = []

    def teardown(self):
        try:
            assert self.store.verify().ok
            for revision, product in self.revisions.items():
                assert self.cart.state(revision).product == product
        finally:
            self.store.close()
            self.frequent_snapshots.stop()
            self.folder.cleanup()

    def note(self, outcome):
        if outcome.changes:
            self.done.append(outcome.after.product)
            self.undone.clear()

    @rule(commands=st.lists(commands, min_size=1, max_size=3))
    def edit(self, commands):
        for command in commands:
            with suppress(api.RefusedError):
                self.note(self.cart.apply(command))

    @precondition(lambda self: len(self.done) > 1)
    @rule(steps=st.integers(1, 3))
    def undo(self, steps):
        steps = min(steps, len(self.done) - 1)
        self.cart.undo(steps)
        self.undone += [self.done.pop() for _ in range(steps)]

    @precondition(lambda self: self.undone)
    @rule(steps=st.integers(1, 3))
    def redo(self, steps):
        steps = min(steps, len(self.undone))
        self.cart.redo(steps)
        self.done += [self.undone.pop() for _ in range(steps)]

    @rule(data=st.data())
    def restore(self, data):
        revision = data.draw(st.sampled_from(list(self.revisions)))
        self.note(self.cart.restore(revision))
        assert self.done[-1] == self.revisions[revision]

    @rule(data=st.data(), prefer=st.sampled_from([None, "ours", "theirs"]))
    def revert(self, data, prefer):
        with suppress(api.RefusedError):
            self.note(
                self.cart.revert(data.draw(st.integers(1, self.cart.revision)), prefer=prefer)
            )

    @rule()
    def save_version_and_restart(self):
        self.cart.save_version(f"v{self.cart.revision}", allow_problems=True)
        self.store.close()
        self.store = api.open_store(self.path)
        self.cart = self.store.product()

    @invariant()
    def the_cached_state_is_the_models_and_a_replay_from_nothing(self):
        state = self.cart.state()
        changes = self.store.services.journal.changes("cart", 1, state.revision)
        replayed = evolve(Product(), (event for change in changes for event in change.events))
        assert state.product == replayed == self.done[-1]
        assert (self.cart.next_step("redo") is None) == (not self.undone)
        self.revisions[state.revision] = replayed

    @invariant()
    def a_line_without_problems_is_feasible(self):
        line = self.cart.balance()
        assert line.problems or not faults(line.product, line.assignments.values())

    @invariant()
    def no_facts_contradict_each_other(self):
        assert not list(contradictions(self.done[-1]))

    @invariant()
    def earlier_rows_are_byte_for_byte_the_same(self):
        earlier, self.rows = self.rows, rows(self.path)
        assert self.rows[: len(earlier)] == earlier


TestHistory = History.TestCase
TestHistory.settings = settings(max_examples=40, stateful_step_count=25)
