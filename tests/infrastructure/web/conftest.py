import pytest

from linewright.infrastructure.importers.intake import import_example

from .client import client_for


@pytest.fixture
def trike(store):
    return store.product(import_example(store, "trike")[0])


@pytest.fixture
def client(store):
    return client_for(store)


@pytest.fixture
def edit(client, trike):
    """Posts an edit as the page would, on the latest revision unless told another."""

    def post(name, /, **fields):
        response = client.post(
            f"/edit/{name}?product=trike", data={"expected": trike.revision} | fields
        )
        assert response.status_code == 200
        return response.json

    return post
