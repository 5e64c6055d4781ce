import pytest

from .plant import Plant


@pytest.fixture
def plant(store, trike, quick_passwords):
    served = Plant(store)
    yield served
    served.app.close()
