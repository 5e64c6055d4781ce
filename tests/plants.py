"""Small random lines with models, options, parallel positions and the rules of the floor."""

from decimal import Decimal
from random import Random

from attrs import evolve

from linewright.domain.model.places import stations_at
from linewright.domain.model.product import Product
from linewright.domain.model.station import Equipment, Lock
from linewright.domain.model.task import Task

ONE = 1_000_000
FEATURES = "models rates parallel caps equipment ties limits locks".split()


def random_plant(seed, size=8, features=None):
    """With no `features`, it has a random half of them. Its rules may well conflict."""
    random = Random(seed)
    if features is None:
        features = [each for each in FEATURES if random.random() < 0.5]
    sides, ids = random.choice((1, 2)), [f"t{number}" for number in range(size)]
    names = "ABC"[: random.randint(1, 3)] if "models" in features else ""
    models = {name: Decimal(random.randint(name == "A", 5)) for name in names}

    def task(name):
        is_long = "parallel" in features and random.random() < 0.2
        time = random.randint(11, 25) if is_long else random.choice((0, *range(1, 8), 2, 3, 4))
        others = (0, max(time - 2, 1), time + 1, time + 2)
        return Task(
            name,
            time * ONE,
            random.choice("LRBEEEEE") if sides == 2 else "E",
            times={model: random.choice(others) * ONE for model in models if random.random() < 0.4},
            rate=Decimal(random.choice(("1", "1", "0.5", "0.3")) if "rates" in features else 1),
            needs=tuple(
                kind for kind in "hpw" if "equipment" in features and random.random() < 0.15
            ),
            attributes={"strain": Decimal(random.randint(0, 4))} if "caps" in features else {},
        )

    product = Product(
        unit="s",
        tasks={name: task(name) for name in ids},
        order=tuple(random.sample(ids, size)),
        precedences=frozenset(
            (a, b) for i, a in enumerate(ids) for b in ids[i + 1 :] if random.random() < 2.2 / size
        ),
        sides=sides,
        cycle=random.randint(9, 12) * ONE,
        models=models,
        peak=Decimal(
            random.choice(("1", "1.2", "1.5")) if {"models", "rates"} & {*features} else 1
        ),
        parallel="parallel" in features,
        caps={"strain": Decimal(random.randint(5, 8))} if "caps" in features else {},
    )
    return _with_rules(product, features, random)


def _with_rules(product, features, random):
    ids = sorted(product.tasks)
    last = max(len(ids) // (2 * product.sides), 2)
    stations = [at for position in range(1, last + 1) for at in stations_at(product, position)]
    if "equipment" in features:
        where = tuple(sorted(random.sample(stations, max(len(stations) // 2, 1))))
        rules = {"p": Equipment(where), "h": Equipment(most=random.randint(1, max(last // 2, 2)))}
        product = evolve(product, equipment=rules, most_equipment=random.choice((None, 1, 2, 2)))
    if "ties" in features:
        group, apart = (tuple(sorted(random.sample(ids, 2))) for _ in range(2))
        scope = random.choice(("station", "position"))
        product = evolve(product, groups=frozenset([group]), apart={apart: scope})
    if "limits" in features:
        product = evolve(product, limits={random.choice(stations): random.choice((0, 4, 7)) * ONE})
    if "locks" in features:
        task, at = product.tasks[random.choice(ids)], random.choice(stations)
        side = {"E": at.side, "B": ""}.get(task.side, task.side)
        lock = Lock(at._replace(side=side), random.choice((None, None, 0, 2 * ONE)))
        product = evolve(product, locks={task.id: lock})
    return product


def described(tasks, **line):
    """A line with a cycle of 10 s, from each task's time in seconds, or that and its fields."""
    given = {name: each if isinstance(each, tuple) else (each, {}) for name, each in tasks.items()}
    made = {name: Task(name, time * ONE, **fields) for name, (time, fields) in given.items()}
    return Product(**{"unit": "s", "tasks": made, "order": tuple(made), "cycle": 10 * ONE} | line)
