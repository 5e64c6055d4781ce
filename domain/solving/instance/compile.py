"""From a product and its constraints to an instance."""

from collections.abc import Mapping, Sequence

from ...constraints.lock import pins_of
from ...constraints.registry import constraints_of
from ...constraints.requirements import Mixed, Parallel, TwoSides
from ...model.precedence import placing_order
from ...model.product import Product
from ...model.station import Station
from ...projection.position import job_of
from .instance import Instance
from .network import network_of
from .rules import Rules


def compile_instance(
    product: Product,
    pinned: Mapping[str, Station] | None = None,
    *,
    order: Sequence[str] | None = None,
    in_ticks: bool = False,
) -> Instance:
    """Tasks are numbered in `order`, which must put each after its predecessors.

    Times are divided by their common step, which keeps the search's tables small, unless they are
    wanted `in_ticks`, or a mean or a share of a parallel position may fall between the steps.
    """
    ids = tuple(placing_order(product) if order is None else order)
    number = {task: index for index, task in enumerate(ids)}
    network = network_of([[number[other] for other in product.predecessors[task]] for task in ids])
    tasks = [product.tasks[task] for task in ids]
    step = 1 if in_ticks or product.varies or product.parallel else product.time_step
    constraints = [*constraints_of(product), *pins_of(pinned or {})]
    sources = {need: each for each in constraints for need in each.compile(product, number)}
    traits = {TwoSides: product.sides == 2, Mixed: product.varies, Parallel: product.parallel}
    kinds = frozenset(kind for kind, applies in traits.items() if applies)
    rules = Rules(sources, kinds, product.sides, [task.side for task in tasks], network, step)
    if product.varies:
        times = [job_of(product.mix, task, None).times[-1] for task in tasks]
    else:
        times = [task.time // step for task in tasks]
    return Instance(product, ids, step, times, product.sides, network, rules)
