"""Which products are forks of which."""

from contextlib import suppress

from ...application.errors import StoreError
from .shared import shared


def parent_of(name: str) -> str | None:
    """None too where damage hides it, since the pages that tell of damage show names as well."""
    with suppress(StoreError):
        return shared().store.product(name).forked_from
    return None


def relatives(name: str) -> dict[str, str]:
    """Each product that can be merged with this one → how it is related.

    The likeliest come first: its own forks, then its parent, and last those that are archived.
    """
    store = shared().store
    parents = {each: parent_of(each) for each in store.products()}
    family = [name]
    for member in family:
        forks = (each for each, parent in parents.items() if parent == member)
        near = (*forks, parents[member])
        family += [each for each in near if each and each in parents and each not in family]
    words = {each: f"a fork of {parent}" for each, parent in parents.items() if parent}
    words[parents[name] or name] = f"the parent of {name}"
    ordered = sorted(family[1:], key=_is_archived)
    return {each: words.get(each, "the original") for each in ordered}


def ids_of_relatives(name: str) -> list[str]:
    """A merge takes two tasks with one id for the same task."""
    ids: list[str] = []
    for each in relatives(name):
        with suppress(StoreError):
            ids += shared().store.product(each).state().product.tasks
    return ids


def _is_archived(name: str) -> bool:
    with suppress(StoreError):
        return shared().store.product(name).state().product.archived
    return True
