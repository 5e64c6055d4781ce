from concurrent.futures import ThreadPoolExecutor

import pytest

from linewright.infrastructure.importers.intake import import_example
from linewright.infrastructure.wiring import open_store
from tests.builders import DATA
from tests.infrastructure.rest.client import Api, enrol, retime

KEY = {"Idempotency-Key": "a-key"}


def test_a_retry_gets_the_first_answer_from_any_server(location, quick_passwords):
    with open_store(location, create=True) as store, open_store(location, create=True) as same:
        import_example(store, "trike")
        servers = Api(store, tokens := enrol(store)), Api(same, tokens)

        def send(number):
            return servers[number % 2].edit(retime(20), headers=KEY | {"If-Match": '"1"'})

        with ThreadPoolExecutor(4) as pool:
            answers = list(pool.map(send, range(4)))
        servers[0].edit(retime(30))
        answers.append(send(1))
        assert len({(each.data, each.headers["ETag"]) for each in answers}) == 1
        assert store.product().revision == 3


def test_a_key_is_for_one_request_of_one_user(api):
    first = api.edit(retime(20), headers=KEY).json
    laid_out = '{ "edits":[{"time": 20, "task": "10", "edit": "EditTask"}] }'
    assert api.call("POST", "changes", headers=KEY, data=laid_out).json == first
    assert api.edit(retime(21), status=422, headers=KEY).json["code"] == "key-reused"
    api.post("undo", status=422, headers=KEY)
    assert api.edit(retime(21), user="admin", headers=KEY).json["revision"] == 3


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/products", {"name": "new"}),
        ("fork", {"name": "new"}),
        ("undo", {}),
        ("restore", {"at": 1}),
        ("versions", {"name": "week-1"}),
    ],
)
def test_every_write_is_made_once(api, path, body):
    api.edit(retime(20))
    headers = KEY | {"If-Match": '"2"'}
    first = api.post(path, body, headers=headers).json
    api.edit(retime(30))
    assert api.post(path, body, headers=headers).json == first
    assert len(api.get("/changes").json["changes"]) == 4


def test_an_import_is_made_once(api):
    cart, other = DATA / "inputs" / "cart.csv", DATA / "inputs" / "cart-revised.csv"
    first = api.upload("cart", cart, headers=KEY).json
    assert api.upload("cart", cart, headers=KEY).json["changes"] == first["changes"]
    assert api.upload("cart", other, 422, KEY).json["code"] == "key-reused"
