"""Everything public explains itself in `help()`."""

import pytest

from linewright.infrastructure import api


@pytest.mark.parametrize("name", api.__all__)
def test_a_public_name_has_a_docstring_of_its_own(name):
    text = getattr(api, name).__doc__
    assert text
    assert not text.startswith(f"{name}("), "a named tuple's signature is no docstring"
