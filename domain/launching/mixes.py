"""One line under another mix."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TypeAlias

from attrs import evolve

from ..errors import RefusedError
from ..model.amounts import NumberInput, parse_amount
from ..model.product import Product
from ..projection.balance import Balance, balance
from ..wording import shorten
from .zone import check_line

Demands: TypeAlias = Mapping[str, NumberInput] | str
"""By model, or as text such as `Base=60,Sport=40`."""

MAX_MIXES = 20

# A name may hold commas, so only one that follows a demand ends a pair.
_PAIR = re.compile(r"([^=]+)=([^=,]+)(?:,|$)")


def compare_mixes(line: Balance, mixes: Sequence[Demands]) -> list[Balance]:
    """The line itself comes first."""
    check_line(line)
    if not line.product.models:
        raise RefusedError("The product has no models, so it has no mix to vary.")
    if isinstance(mixes, str | Mapping):
        mixes = [mixes]
    if len(mixes) > MAX_MIXES:
        raise RefusedError(f"At most {MAX_MIXES} mixes can be compared, not {len(mixes):,}.")
    return [line, *(_under_mix(line, demands) for demands in mixes)]


def _under_mix(line: Balance, demands: Demands) -> Balance:
    """As a manual line, in which no task moves. Models that are not named keep their demand."""
    product = line.product
    models = {**product.models, **_read_demands(product, demands)}
    if not any(models.values()):
        raise RefusedError("No model has any demand in that mix. Give at least one a demand.")
    if product.manual:
        return balance(evolve(product, models=models))
    done = sorted(line.assignments.values(), key=lambda at: (at.position, at.start, at.finish))
    homes = {at.task: at.station for at in done}
    return balance(evolve(product, models=models, order=tuple(homes), homes=homes, manual=True))


def _read_demands(product: Product, given: Demands) -> dict[str, Decimal]:
    if isinstance(given, str) and (not given or _PAIR.sub("", given)):
        example = ",".join(f"{name}=50" for name in product.mix.names[:2])
        raise RefusedError(f"{shorten(given, 60)!r} is not a mix. Write it as {example}.")
    demands = {}
    for name, demand in _PAIR.findall(given) if isinstance(given, str) else given.items():
        if (model := product.model(name)) in demands:
            raise RefusedError(f"The mix gives model {model} two demands. Give it one.")
        demands[model] = parse_amount(demand, "demand")
    return demands
