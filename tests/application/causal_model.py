"""Random forks, edits and merges, checked against a model that has no merge base.

In the model a product is the set of writes that it knows of. Each task is one value: its time, or
None. An edit replaces all the task's writes that its author knew of. A settlement replaces earlier
settlements, and vetoes the losing edits. A task is in conflict unless just one value is left.

Some seeds meet cases that the model is too simple for. It takes the same removal in two products
for two edits, and lets a settlement that was taken back stand against a later one.
"""

from itertools import count
from random import Random
from typing import NamedTuple

from linewright.infrastructure import api
from tests.stores import small, times


class Write(NamedTuple):
    number: int
    task: str
    time: int | None
    replaces: frozenset[int]
    vetoes: frozenset[int] = frozenset()


def standing(known):
    replaced = {number for write in known for number in write.replaces}
    return [write for write in known if write.number not in replaced]


def latest(known):
    """Task → the values that are left."""
    writes = standing(known)
    vetoed = {number for write in writes for number in write.vetoes}
    found = {write.task: set() for write in known}
    for write in writes:
        if not write.vetoes and write.number not in vetoed:
            found[write.task].add(write.time)
    return found


def values(known):
    return {task: time for task, (time,) in latest(known).items() if time is not None}


class Trial:
    def __init__(self, store, seed, products, take_back):
        self.store, self.chance, self.numbers = store, Random(seed), count(10)
        self.products, self.take_back = products, take_back
        self.prefix, self.steps = f"{seed}-", []
        root = small(store, "x:1 y:1 z:1", "", name=f"{seed}-0", cycle=1000).name
        self.past = {root: {1: self.written(frozenset(), dict.fromkeys("xyz", 1))}}
        """Product → revision → the writes known."""

    def written(self, known, times, settling=False):
        for task, time in times.items():
            writes = [write for write in standing(known) if write.task == task]
            edits = [write for write in writes if not write.vetoes]
            losers = frozenset(write.number for write in edits if write.time != time)
            if settling and len(losers) < len(edits):
                writes = [write for write in writes if write.vetoes]
            else:
                losers = frozenset()
            replaced = frozenset(write.number for write in writes)
            known |= {Write(next(self.numbers), task, time, replaced, losers)}
        return known

    def known(self, name):
        return self.past[name][max(self.past[name])]

    def note(self, name, known, *step):
        self.steps.append((name, *step))
        product = self.store.product(name)
        self.past.setdefault(name, {})[product.revision] = known
        assert times(product) == values(known), ("lost or resurrected", self.steps)

    def run(self, steps):
        for _ in range(steps):
            name, roll = self.chance.choice(list(self.past)), self.chance.random()
            if len(self.past) == 1 or (len(self.past) < self.products and roll < 0.5):
                self.fork(name)
            elif roll < 0.4:
                self.edit(name)
            else:
                self.merge(name)

    def fork(self, name):
        new = f"{self.prefix}{len(self.past)}"
        self.store.product(name).fork(new)
        self.note(new, self.known(name), "fork of", name)

    def edit(self, name):
        known, roll, time = self.known(name), self.chance.random(), next(self.numbers)
        tasks = sorted(values(known))
        if roll < 0.25 or len(tasks) < 2:
            command = api.AddTask(task := f"t{time}", time)
        elif roll < 0.45:
            command, time = api.RemoveTask(task := self.chance.choice(tasks)), None
        else:
            command = api.EditTask(task := self.chance.choice(tasks), time=time)
        self.store.product(name).apply(command)
        self.note(name, self.written(known, {task: time}), "sets", task, time)

    def merge(self, name):
        other = self.chance.choice([each for each in self.past if each != name])
        # Merging the revision before the latest is what makes merges cross.
        revision = self.chance.choice(sorted(self.past[other])[-2:])
        product, ours, theirs = (
            self.store.product(name),
            self.known(name),
            self.past[other][revision],
        )
        contested = [task for task, found in latest(ours | theirs).items() if len(found) != 1]
        sides = {task: self.chance.choice(["ours", "theirs"]) for task in sorted(contested)}
        step = "merges", other, revision, sides
        try:
            outcome = product.merge(f"{other}@{revision}")
        except api.ConflictError as error:
            assert contested, ("false conflict", [*self.steps, (name, *step)])
            about = {e.key: (e.ours.values + e.theirs.values)[0].split()[1] for e in error.details}
            settle = {key: sides[task.removesuffix(":")] for key, task in about.items()}
            outcome = product.merge(f"{other}@{revision}", settle=settle)
        else:
            assert not contested, ("missed conflict", [*self.steps, (name, *step)])
        both = {"ours": values(ours), "theirs": values(theirs)}
        settled = {task: both[side].get(task) for task, side in sides.items()}
        self.note(name, self.written(ours | theirs, settled, settling=True), *step)
        if outcome.changes and self.chance.random() < self.take_back:
            self.unmerge(product, ours)

    def unmerge(self, product, before):
        """Take the last merge back, perhaps after others have had time to take it in."""
        name, merge = product.name, product.revision
        for other in self.past:
            if other != name and self.chance.random() < 0.4:
                odds, self.take_back = self.take_back, 0
                self.merge(other)
                self.take_back = odds
        way = self.chance.choice(["undo", "revert", "restore"])
        arguments = {"undo": 1, "revert": merge, "restore": merge - 1}
        if getattr(product, way)(arguments[way]).changes:
            self.note(name, before, way)
