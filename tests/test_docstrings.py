"""Everything public explains itself in `help()`."""

import inspect
from functools import cached_property

import pytest

from linewright.infrastructure import api


@pytest.mark.parametrize("name", api.__all__)
def test_a_public_name_has_a_docstring_of_its_own(name):
    text = getattr(api, name).__doc__
    assert text
    assert not text.startswith(f"{name}("), "a named tuple's signature is no docstring"


@pytest.mark.parametrize("name", [n for n in api.__all__ if inspect.isclass(getattr(api, n))])
def test_a_public_method_has_a_docstring_of_its_own(name):
    """An edit's class says what it does, and `Command` describes `decide` for all of them."""
    methods = {
        key: member
        for key, member in vars(getattr(api, name)).items()
        if inspect.isfunction(member) or isinstance(member, property | cached_property)
    }
    public = methods.keys() - {key for key in methods if key.startswith("_")} - {"decide"}
    assert [key for key in sorted(public) if not methods[key].__doc__] == []
