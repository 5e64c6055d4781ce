"""PostgreSQL behind a pooler, and over a link that is slow, drops or goes silent."""

import pytest
from attrs import evolve

from linewright.infrastructure import api
from linewright.infrastructure.store.backup import back_up
from tests.infrastructure.store.network import Proxy, pgbouncer
from tests.stores import CHANGES, execute, rows, small, times

psycopg = pytest.importorskip("psycopg")


@pytest.fixture
def proxy(postgres_url):
    with Proxy(postgres_url) as running:
        yield running


@pytest.fixture
def cart(proxy):
    with api.open_store(proxy.url, create=True) as store:
        yield small(store)


@pytest.fixture
def impatient(cart, monkeypatch):
    monkeypatch.setattr("linewright.infrastructure.store.postgres_connections.SILENCE_SECONDS", 1)


def test_it_works_through_pgbouncer_and_leaves_no_setting_behind(postgres_url, store, tmp_path):
    small(store)
    changed = "SELECT name, setting FROM pg_settings WHERE source = 'session'"
    with pgbouncer(postgres_url, tmp_path) as url:
        settings = execute(url, changed)
        back_up(tmp_path / "plant.db", url)
        with api.open_store(url) as first, api.open_store(url) as second:
            for time in range(5, 10):
                for shared, task in ((first, "a"), (second, "b")):
                    shared.product().apply(api.EditTask(task, time=time))
            assert times(first.product()) == {"a": 9, "b": 9, "c": 4, "d": 4}
            assert second.verify().ok
        assert execute(url, changed) == settings


def test_a_slow_connect_gets_the_time_that_connect_timeout_gives(proxy, cart, monkeypatch):
    proxy.delay = 3.2
    monkeypatch.setenv("PGCONNECT_TIMEOUT", "2")
    with pytest.raises(api.StoreError, match="timeout expired"):
        api.open_store(proxy.url)
    with api.open_store(f"{proxy.url}&connect_timeout=20") as store:
        assert store.products() == ["cart"]


def test_the_first_request_after_an_outage_succeeds(proxy, cart):
    proxy.down = True
    for _ in range(3):
        with pytest.raises(api.StoreError, match="closed the connection"):
            cart.state()
    proxy.down = False
    assert cart.apply(api.EditTask("a", time=1)).revision == 2


def test_a_connection_that_went_silent_while_idle_is_replaced(proxy, cart, impatient):
    proxy.silent_from = b"BEGIN"
    assert (cart.revision, proxy.silent_from) == (1, None)


@pytest.mark.parametrize("moment", [b"max(", b"coalesce(", b"INSERT"])
def test_silence_ends_in_an_error_and_the_next_try_works(proxy, cart, impatient, moment):
    def work():
        list(cart.log())
        return cart.apply(api.EditTask("a", time=1))

    proxy.silent_from = moment
    with pytest.raises(api.StoreError, match="has not answered for 1 s"):
        work()
    assert work().revision == 2


def test_a_writer_that_goes_silent_does_not_lock_the_others_out(
    proxy, cart, impatient, postgres_url
):
    change = cart.apply(api.EditTask("a", time=1)).changes[0]
    with api.open_store(proxy.url) as store:
        proxy.silent_from = b"COMMIT\0"
        with pytest.raises(api.StoreError, match="has not answered"):
            store.services.journal.append([evolve(change, revision=3)])
    assert cart.apply(api.EditTask("a", time=2)).revision == 3
    assert len(rows(postgres_url)) == 3


def test_a_slow_answer_is_not_taken_for_silence(proxy, cart, impatient):
    cart.apply(api.EditTask("a", description="x" * 75_000))
    # Over 150 pauses, as the bytes come in hexadecimal.
    proxy.pause = 0.01
    with api.open_store(proxy.url) as store:
        assert len(store.product().state().product.tasks["a"].description) == 75_000


@pytest.mark.parametrize("answer", [b"INSERT 0 1", b"COMMIT\0"])
def test_a_change_whose_answer_is_lost_is_stored_once(proxy, cart, postgres_url, answer):
    proxy.drop_at = answer
    assert cart.apply(api.AddTask("e", 1)).revision == 2
    assert (proxy.drop_at, len(rows(postgres_url))) == (None, 2)


def test_a_lock_that_is_kept_is_named(cart, impatient, postgres_url):
    with psycopg.connect(postgres_url) as other:
        other.execute(f"LOCK {CHANGES} IN EXCLUSIVE MODE")
        with pytest.raises(api.StoreError, match="lock timeout"):
            cart.apply(api.EditTask("a", time=1))
    assert cart.revision == 1
