from urllib.parse import urlsplit

import pytest

from linewright.infrastructure import api
from linewright.infrastructure.store.backup import back_up
from tests.conftest import POSTGRES
from tests.stores import execute, rows, small, times


def test_a_store_copies_to_the_server_and_back_with_its_digests(store, tmp_path, postgres_url):
    small(store).fork("idea")
    back_up(tmp_path / "plant.db", postgres_url)
    with api.open_store(postgres_url) as shared:
        assert shared.verify() == store.verify()
    back_up(postgres_url, tmp_path / "again.db")
    assert rows(tmp_path / "again.db") == rows(tmp_path / "plant.db")


def test_url_options_reach_the_server(postgres_url):
    execute(postgres_url, "CREATE SCHEMA plant")
    url = f"{postgres_url}?application_name=line-4&options=-csearch_path%3Dplant"
    with api.open_store(url, create=True) as store:
        small(store)
        assert execute(
            postgres_url, "SELECT 1 FROM pg_stat_activity WHERE application_name = 'line-4'"
        )
    assert execute(postgres_url, "SELECT count(*) FROM plant.linewright_changes") == [(1,)]
    with pytest.raises(api.StoreError, match=r"certificate|SSL"):
        api.open_store(f"{postgres_url}?sslmode=verify-full&sslrootcert=no-such-file")


@pytest.mark.parametrize(
    "template",
    [
        "postgresql://nobody:s3cret@{server}/none",
        "postgresql://nobody@{server}/none?password=s3cret",
        "postgresql://nobody:s3cret@{server}/none?sslmode=s3cret",
        "postgresql://nobody:s3cret%zz@{server}/none",
        "postgresql://nobody:x@s3cret@{server}/none",
        "postgresql://nobody:x/s3cret@{server}/none",
        "postgresq://nobody:s3cret@{server}/none",
    ],
)
def test_a_password_is_never_printed(postgres_url, run, template):
    server = urlsplit(postgres_url).netloc.rpartition("@")[2]
    output = run(["--store", template.format(server=server), "products"], status=1).output
    assert output.startswith("Error: ")
    assert "s3cret" not in output


def test_a_dropped_connection_gives_a_clear_error_and_an_intact_store(postgres_url):
    name = urlsplit(postgres_url).path[1:]
    with api.open_store(postgres_url, create=True) as store:
        cart = small(store)
        execute(POSTGRES, f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        execute(
            POSTGRES,
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = ?",
            name,
        )
        with pytest.raises(api.StoreError, match="Cannot use the store at postgresql://"):
            cart.apply(api.EditTask("a", time=1))
        execute(POSTGRES, f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    with api.open_store(postgres_url) as store:
        assert (store.verify().ok, times(store.product())["a"]) == (True, 4)
