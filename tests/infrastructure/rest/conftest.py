import pytest

from linewright.infrastructure.importers.intake import import_example
from tests.infrastructure.rest.client import Api, enrol


@pytest.fixture
def api(store, quick_passwords):
    import_example(store, "trike")
    served = Api(store, enrol(store))
    yield served
    served.service.close()
