"""What an update takes away of the facts that a plain line lacks, and what it leaves alone."""

from collections.abc import Collection, Iterator

from ..model.fields import used_details
from ..model.product import Product
from ..model.settings import used_settings
from ..text import natural
from ..wording import listing, name_tasks


def removed_details(old: Product, new: Product) -> Iterator[str]:
    if models := sorted(old.models.keys() - new.models.keys(), key=natural):
        yield f"Removes the model{'s' * (len(models) > 1)} {listing(models)}."
    pairs = [(old.tasks[task], new.tasks[task]) for task in new.order if task in old.tasks]
    losers: dict[str, list[str]] = {}
    for field in used_details(old):
        for before, after in pairs:
            was, now = getattr(before, field.attribute), getattr(after, field.attribute)
            if wording := _ENTRIES.get(field.attribute):
                lost = [wording.format(entry) for entry in was if entry not in now]
            else:
                lost = [f"the {field.attribute} of"] * (field.is_set(before) > field.is_set(after))
            for what in lost:
                losers.setdefault(what, []).append(after.id)
    yield from (f"Removes {what} {name_tasks(tasks)}." for what, tasks in losers.items())
    for noun in ("station", "fixture"):
        names, kept = (getattr(product, f"{noun}_names") for product in (old, new))
        if gone := [names[at] for at in sorted(names) if at not in kept]:
            yield f"Removes the {noun} name{'s' * (len(gone) > 1)} {listing(gone)}."
    if reset := [each.title for each in used_settings(old) if not each.is_used(new)]:
        yield f"Clears the setting{'s' * (len(reset) > 1)} {listing(map(repr, reset))}."
    if old.most_equipment and not new.most_equipment:
        yield "Removes the rule on the most kinds of equipment at a station."


_ENTRIES = {
    "times": "the time for model {} from",
    "needs": "the need for {} from",
    "attributes": "the attribute {} from",
}


def kept_details(product: Product, read: Product, given: Collection[str]) -> Iterator[str]:
    """`product` is the updated one."""
    unstated = [field.given for field in used_details(product) if field.given not in given]
    unstated += ["models"] * (bool(product.models) and "models" not in given)
    if unstated:
        yield f"The file states no {listing(unstated)}, so the product's are kept."
    if "manual" in given and read.manual != product.manual:
        whose, other = ("file's", "product's") if read.manual else ("product's", "file's")
        yield f"The {whose} line is manual and the {other} is not. An update does not change that."
    if "fixture_names" in given and (spare := read.fixture_names.keys() - product.fixtures.keys()):
        names = listing(read.fixture_names[at] for at in sorted(spare))
        yield f"The product has no fixture where the file has {names}."
