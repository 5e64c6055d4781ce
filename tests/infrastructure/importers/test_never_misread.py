"""A known product, laid out in random combinations of shapes, is read exactly or refused."""

from random import Random

import pytest

from linewright.domain.errors import RefusedError

from .fan import across, as_workbook
from .making import read

VERBS = ["Fit", "Screw on", "Check", "Glue", "Press in", "Route"]
THINGS = ["base", "lead", "motor", "rotor", "cage", "switch", "label"]
WORDS = [
    ("Task no.", "Operation", "Time (s)", "Predecessors", "Total", "Frequency", "Lap", "Station"),
    ("Nr", "Tätigkeit", "Zeit (s)", "Vorgänger", "Summe", "Häufigkeit", "Messung", "Platz"),
    ("Código", "Tarea", "Tiempo (s)", "Precedentes", "Suma", "Frecuencia", "Toma", "Puesto"),
    ("序号", "作业名称", "时间(秒)", "紧前作业", "合计", "频次", "测定", "工位"),
]


class Sketch:
    """A random product, and a random way to write it down."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        size = random.randint(6, 16)
        self.names = random.sample([f"{verb} {thing}" for verb in VERBS for thing in THINGS], size)
        self.times = [6 * random.randint(2, 15) for _ in self.names]
        self.words = random.choice(WORDS)
        style = random.choice(["{}", "{}0", "OP{}", "T-{:02}"])
        self.ids = [style.format(at + 1) for at in range(size)]
        self.arcs = set()
        self.mix, self.rates, self.tools = {}, [1] * size, [()] * size
        self.sheets, self.below = {}, []

    def file(self):
        random, (id_, name, *_) = self.random, self.words
        links = random.choice([None, self.lists, self.matrix, self.pairs])
        columns = [[id_, *self.ids]] if links or random.random() < 0.5 else []
        columns.append([random.choice([name, name, ""]), *self.names])
        times = random.choice(
            [self.plain, self.plain, self.laps, self.each, self.split, self.stairs, self.models]
        )
        first_time = len(columns)
        columns += times()
        timed = range(first_time, len(columns))
        columns += self.details()
        if links:
            for after in range(1, len(self.ids)):
                self.arcs |= {(random.randrange(after), after) for _ in range(random.randint(1, 2))}
            columns += links()
        rows = [list(row) for row in zip(*columns, strict=True)]
        if times != self.each:
            extra = random.choice([None, self.total, self.phases, self.scratch])
            rows = extra(rows, timed) if extra else rows
        return self.saved(rows)

    def saved(self, rows):
        random = self.random
        text = "".join(";".join(map(str, row)) + "\n" for row in rows)
        if random.random() < 0.2:
            text = across(text)
        text = random.choice(["", "Fan line\n\n", "Plant 2\nTakt;90\n\n"]) + text
        text += "".join(self.below)
        if not self.sheets and random.random() < 0.5:
            return text
        if random.random() < 0.3:
            self.sheets["Setup"] = "Variant;Cycle time\nA;60\nB;75\n"
        sheets = [*self.sheets.items(), ("Data", text)]
        random.shuffle(sheets)
        return as_workbook(random.randrange(3), **dict(sheets))

    def plain(self):
        return [[self.words[2], *self.times]]

    def laps(self):
        stem = self.random.choice([f"{self.words[6]} ", "T", ""])
        return [
            [f"{stem}{at}", *(t + off for t in self.times)] for at, off in [(1, 2), (2, -3), (3, 1)]
        ]

    def each(self):
        counts = [self.random.choice([1, 1, 2, 3]) for _ in self.times]
        single = (time // count for time, count in zip(self.times, counts, strict=True))
        return [[self.words[2], *single], [self.words[5], *counts]]

    def split(self):
        waste = [self.random.choice([0, 0, 3, 5, time]) for time in self.times]
        value = (time - each or "" for time, each in zip(self.times, waste, strict=True))
        return [["VA (s)", *value], ["NVA (s)", *(each or "" for each in waste)]]

    def stairs(self):
        homes = [3 * at // len(self.times) for at in range(len(self.times))]
        timed = list(zip(self.times, homes, strict=True))
        return [
            [f"{self.words[7]} {at + 1}", *(time if home == at else "" for time, home in timed)]
            for at in range(3)
        ]

    def models(self):
        """The second takes as long, or longer, or skips the task."""
        other = [self.random.choice([time, time, time + 6, 0]) for time in self.times]
        self.mix = {"Desk": self.times, "Tower": other}
        if self.random.random() < 0.5:
            self.sheets["Mix"] = "Model;Demand\nDesk;30\nTower;10\n"
        form = self.random.choice(["{} (s)", "Model {}", self.words[2] + " {}"])
        return [[form.format(name), *(t or "" for t in self.mix[name])] for name in self.mix]

    def details(self):
        random, columns = self.random, []
        if random.random() < 0.3:
            self.rates = [random.choice([1, 1, 0.25, 0.5]) for _ in self.times]
            columns.append(["Take rate", *(f"{rate:.0%}" for rate in self.rates)])
        if random.random() < 0.3:
            self.tools = [random.choice([(), ("Press",), ("Driver", "Jig")]) for _ in self.times]
            columns.append(["Equipment", *map(", ".join, self.tools)])
        if random.random() < 0.3:
            columns.append(["Strain", *(random.randint(0, 9) for _ in self.times)])
        return columns

    def lists(self):
        before = (
            [self.ids[a] for a, b in sorted(self.arcs) if b == at] for at in range(len(self.ids))
        )
        return [[self.words[3], *(", ".join(each) for each in before)]]

    def matrix(self):
        yes, no = self.random.choice([(1, 0), ("x", ""), (1, "")])
        arcs = self.random.choice([self.arcs, {(b, a) for a, b in self.arcs}])
        every = range(len(self.ids))
        return [[self.ids[b], *(yes if (a, b) in arcs else no for a in every)] for b in every]

    def pairs(self):
        header, form = self.random.choice(
            [("From;To", "{};{}"), (self.words[3], '"{};{}"'), (self.words[3], "{} -> {}")]
        )
        lines = [header, *(form.format(self.ids[a], self.ids[b]) for a, b in sorted(self.arcs))]
        if self.random.random() < 0.5:
            self.below = ["\n", *(f"{line}\n" for line in lines)]
        else:
            self.sheets[self.random.choice(["Links", "Sheet9"])] = "\n".join(lines)
        return []

    def summed(self, label, rows, timed):
        sums = [sum(row[at] or 0 for row in rows) or "" for at in timed]
        return [label, *[""] * (timed.start - 1), *sums, *[""] * (len(rows[0]) - timed.stop)]

    def total(self, rows, timed):
        header, *tasks = rows
        total = self.summed(self.random.choice([self.words[4], "Fan", ""]), tasks, timed)
        return [header, *self.random.choice([[total, *tasks], [*tasks, total]])]

    def phases(self, rows, timed):
        header, *tasks = rows
        cut = self.random.randint(2, len(tasks) - 2)
        first, last = tasks[:cut], tasks[cut:]
        stand, head = self.summed("Stand", first, timed), self.summed("Head", last, timed)
        return [
            header,
            *self.random.choice([[stand, *first, head, *last], [*first, stand, *last, head]]),
        ]

    def scratch(self, rows, timed):
        return [*rows, [], [], self.summed("What if", rows[1:2], timed)]

    def is_read_exactly(self, product):
        order = product.order
        tasks = [product.tasks[task] for task in order]
        return (
            [task.name for task in tasks] == self.names
            and [product.number(task.time) for task in tasks] == self.times
            and {m: [product.number(t.times.get(m, t.time)) for t in tasks] for m in product.models}
            == self.mix
            and [(task.rate, task.needs) for task in tasks]
            == [*zip(self.rates, self.tools, strict=True)]
            and {(order.index(a), order.index(b)) for a, b in product.precedences} == self.arcs
        )


def outcome(seed):
    sketch = Sketch(seed)
    try:
        return "exact" if sketch.is_read_exactly(read(sketch.file()).product) else "misread"
    except RefusedError:
        return "refused"


@pytest.mark.parametrize("seed", [4715, 5532])
def test_tasks_across_columns_pass_for_neither_models_nor_a_small_table(seed):
    assert outcome(seed) != "misread"


@pytest.mark.parametrize("start", [0, 200])
def test_each_file_is_read_exactly_or_refused(start):
    outcomes = {seed: outcome(seed) for seed in range(start, start + 200)}
    assert not [seed for seed in outcomes if outcomes[seed] == "misread"]
    # Refusing all would pass that. About a third have scratch rows or other real doubts.
    assert [*outcomes.values()].count("exact") > 100
