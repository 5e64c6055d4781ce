"""Words for what a plain line lacks: models, options, equipment, attributes and settings."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from ...domain.model.amounts import spell_amount, spell_share
from ...domain.model.fields import DETAIL_FIELDS
from ...domain.model.product import Product
from ...domain.model.settings import SETTINGS
from ...domain.model.task import Task
from ...domain.model.value import value_shares
from ...domain.text import natural
from ...domain.wording import count, listing

_MODELS_ACROSS, _LONGEST_HEADING = 5, 20
"""What a portrait sheet has room for beside the text of a task: columns, and letters over one."""
_MODELS_NAMED = 8
"""In a tag. More are counted, and the table of steps by model names them."""

_OPTION = ("option", "option code")


def model_columns(product: Product) -> Sequence[str]:
    """The models, if their times differ and each can have a column in a table of tasks."""
    names = product.mix.names if product.varies else ()
    fits = len(names) <= _MODELS_ACROSS and all(len(name) <= _LONGEST_HEADING for name in names)
    return names if fits else ()


def settings(product: Product) -> Iterator[str]:
    """Those that the line's figures rest on."""
    if product.models:
        yield count(len(product.models), "model")
    if product.varies or product.peak != 1:
        yield f"Peak {spell_share(product.peak)}"
    for setting in map(SETTINGS.__getitem__, ("demand", "available", "uptime")):
        if setting.is_used(product):
            value = getattr(product, setting.attribute)
            yield f"{setting.title} {setting.spell(value, product.unit)}"
    if product.takt and product.takt != product.cycle:
        yield f"Takt time {product.spell(product.takt)}"


def task_details(task: Task, product: Product, *but: str) -> Iterator[tuple[str, str]]:
    """The title and text of each field that it has, `but` some; and of each attribute."""
    for field in DETAIL_FIELDS if product.has_details else ():
        if not field.is_set(task) or field.attribute in but:
            continue
        if field.holds == "attributes":
            names = sorted(task.attributes, key=natural)
            yield from ((name, spell_amount(task.attributes[name])) for name in names)
        elif field.holds == "times":
            yield "By model", _times(task, product)
        elif field.holds == "value" and len(task.value) > 1:
            shares = value_shares(task.value).items()
            yield field.title, ", ".join(f"{name} {share:.0%}" for name, share in shares)
        else:
            yield field.title, field.spell(task, product.unit)


def step_tags(task: Task, product: Product) -> Iterator[str]:
    """Which units get a step, and what it needs."""
    times = dict(zip(product.mix.names, product.mix.times(task), strict=True))
    if skipping := [name for name in times if name and not times[name]]:
        having = [name for name in times if times[name]]
        if not having:
            yield "No model gets this"
        elif len(having) <= len(skipping):
            yield f"Only for {_models(having)}"
        else:
            yield f"Not for {_models(skipping)}"
    if task.rate != 1:
        # The code that the worker looks for on the build ticket, if the user's sheet had it.
        codes = (held for name, held in task.attributes.items() if name.casefold() in _OPTION)
        named = "".join(f" {spell_amount(code)}" for code in codes)
        yield f"Option{named}: {spell_share(task.rate)} of units"
    if task.needs:
        yield f"Needs {listing(task.needs, len(task.needs))}"


def quantity(number: Decimal | Fraction) -> str:
    """A decimal as it is. A mean goes to two places, or to two digits for a rare part."""
    if isinstance(number, Decimal):
        return f"{number.normalize():,f}"
    places = next((each for each in range(2, 12) if number * 10**each >= 10), 2)
    return f"{float(number):,.{places}f}".rstrip("0").rstrip(".")


def _models(names: Sequence[str]) -> str:
    return listing(names) if len(names) <= _MODELS_NAMED else count(len(names), "model")


def _times(task: Task, product: Product) -> str:
    groups: dict[int, list[str]] = {}
    for name in sorted(task.times, key=natural):
        groups.setdefault(task.times[name], []).append(name)
    return "; ".join(
        f"{product.spell(time)} in {names}" if time else f"skipped by {names}"
        for time in sorted(groups, reverse=True)
        for names in [listing(groups[time], len(groups[time]))]
    )
