"""Splitting a task in two, so that the halves can go to different stations."""

from decimal import Decimal
from itertools import count
from math import gcd, sqrt

from attrs import evolve, frozen

from ..errors import RefusedError
from ..events import differences
from ..model.amounts import parse_amount
from ..model.product import Product
from ..model.task import Task
from ..model.times import TimeInput, parse_time
from ..wording import listing
from .arguments import new_task_id, with_entry
from .base import Decision


@frozen
class SplitTask:
    """The task keeps `time`, and a new one that follows it takes the rest. `to` is the new id.

    Times by model, the variance and capped attributes are shared in the same proportion. Parts,
    locks, groups and fixtures stay with the first.
    """

    task: str
    time: TimeInput
    to: str | None = None

    def decide(self, product: Product) -> Decision:
        whole, time = product.task(self.task), parse_time(self.time, product.unit)
        if not 0 < time < whole.time:
            raise RefusedError(
                f"Task {whole.id} takes {product.spell(whole.time)}, so its first part must take "
                f"less than that, and more than 0."
            )
        free = (name for n in count(2) if (name := f"{whole.id}.{n}") not in product.tasks)
        first, second = _halves(product, whole, time, new_task_id(product, self.to or next(free)))
        old, new, at = first.id, second.id, product.rank[whole.id] + 1
        arcs = {(new if before == old else before, after) for before, after in product.precedences}
        apart = {
            tuple(sorted({*tasks, new} - {old})): scope
            for tasks, scope in product.apart.items()
            if old in tasks
        }
        wanted = evolve(
            product,
            tasks={**product.tasks, old: first, new: second},
            order=(*product.order[:at], new, *product.order[at:]),
            precedences=frozenset({*arcs, (old, new)}),
            apart={**product.apart, **apart},
            homes=with_entry(product.homes, new, product.homes.get(old)),
        )
        kept = {
            "parts": whole.parts,
            "lock": old in product.locks,
            "group": any(old in group for group in product.groups),
            "fixture": any(old in group for group in product.fixtures.values()),
        }
        stays = listing(what for what, has in kept.items() if has)
        return Decision(
            f"Split task {old} into {old} ({product.spell(time)}) and {new} "
            f"({product.spell(second.time)})",
            differences(product, wanted),
            notices=[f"Task {old} keeps the {stays}."] if stays else [],
        )


def _halves(product: Product, whole: Task, time: int, new: str) -> tuple[Task, Task]:
    share = Decimal(time) / whole.time
    # Whole steps keep the product's times as round as the split leaves them.
    step = gcd(product.time_step, time)
    times = {model: round(each * share / step) * step for model, each in whole.times.items()}
    capped = {n: v for n, v in whole.attributes.items() if n in product.caps}
    sums = {n: v for n, v in capped.items() if isinstance(v, Decimal)}
    amounts = {name: parse_amount(round(value * share, 3), name) for name, value in sums.items()}
    first = evolve(
        whole,
        time=time,
        times=times,
        spread=whole.spread and round(whole.spread * sqrt(share)),
        attributes={**whole.attributes, **amounts},
    )
    second = evolve(
        whole,
        id=new,
        time=whole.time - time,
        parts=(),
        times={model: each - times[model] for model, each in whole.times.items()},
        spread=whole.spread and round(whole.spread * sqrt(1 - share)),
        attributes={**whole.attributes, **{n: max(sums[n] - v, 0 * v) for n, v in amounts.items()}},
    )
    return first, second
