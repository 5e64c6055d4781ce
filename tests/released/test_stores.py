"""Stores written by a release open, whole, in every later one. Never edit a sample to pass."""

import shutil
from typing import get_args

import pytest

from linewright.domain.events import EVENT_TYPES
from linewright.domain.history.change import Kind
from linewright.infrastructure.store.database import ACCOUNTS, SECRETS
from linewright.infrastructure.wiring import open_store
from tests.builders import DATA
from tests.released.answers import ask, read_answers
from tests.stores import CHANGES, SNAPSHOTS, execute

SAMPLES = sorted((DATA / "stores").glob("*.db"))


@pytest.fixture(params=SAMPLES, ids=lambda path: path.stem)
def sample(request):
    return request.param


@pytest.fixture
def copy(sample, tmp_path):
    return shutil.copy(sample, tmp_path)


def promised(answer, recorded):
    """Leaves out what may change: added keys, wording, and how strong a bound is."""
    if isinstance(answer, list):
        return [promised(*pair) for pair in zip(answer, recorded, strict=True)]
    if not isinstance(answer, dict):
        return answer
    loose = {"problems": len, "details": len, "lower_bound": type, "optimal": type}
    return {
        key: loose[key](answer[key]) if key in loose else promised(answer[key], recorded[key])
        for key in recorded
    }


def test_every_state_balance_and_digest_is_as_recorded(sample, copy):
    for question, recorded in read_answers(sample).items():
        assert promised(ask(copy, question), recorded) == promised(recorded, recorded), question


def test_work_goes_on_from_where_it_stopped(copy):
    with open_store(copy) as store:
        cart = store.product("cart")
        head = cart.state()
        assert cart.undo(3).after.product != head.product
        assert cart.redo(3).after.product == head.product
        assert store.verify(digest=head.digest).ok


def test_it_opens_on_postgresql(sample, copy, postgres_url):
    schema = sample.with_suffix(".sql").read_text(encoding="utf-8")
    execute(postgres_url, schema)
    for table in filter(schema.__contains__, (CHANGES, SNAPSHOTS, ACCOUNTS, SECRETS)):
        for row in execute(copy, f"SELECT * FROM {table}"):
            execute(postgres_url, f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", *row)
    recorded = read_answers(sample)["verify"]
    assert promised(ask(postgres_url, "verify"), recorded) == recorded
    assert ask(postgres_url, "--product cart undo")["changes"]


def test_a_stored_password_still_logs_in_and_signs(tmp_path):
    copy = shutil.copy(DATA / "stores" / "format-1-plant.db", tmp_path)
    with open_store(copy, author="quality") as store:
        assert store.accounts.by_password("planner", "sample password").role == "admin"
        store.product().approve("week-1", "sample password", "Checked again")
        assert len(store.verify().products[0].approvals) == 2


def test_the_samples_hold_every_kind_of_change_and_event(tmp_path):
    changes = []
    for path in SAMPLES:
        with open_store(shutil.copy(path, tmp_path)) as store:
            changes += [e.change for name in store.products() for e in store.product(name).log()]
    assert {change.kind for change in changes} == set(get_args(Kind))
    assert {type(event) for change in changes for event in change.events} == set(EVENT_TYPES)
