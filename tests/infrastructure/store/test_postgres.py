import socket
from urllib.parse import quote, urlsplit

import pytest

from linewright.infrastructure import api
from linewright.infrastructure.store.backup import back_up
from tests.builders import DATA
from tests.conftest import POSTGRES
from tests.stores import CHANGES, execute, rows, small, times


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


def stored_in(url, schema):
    table = f'"{schema}".{CHANGES}'.replace("%", "%%")
    return [name for (name,) in execute(url, f"SELECT DISTINCT originator_id FROM {table}")]


def as_release_1_made_it(url):
    execute(url, (DATA / "stores" / "format-1.sql").read_text(encoding="utf-8"))


def test_a_schema_named_after_the_role_does_not_hide_the_store(postgres_url):
    with api.open_store(postgres_url, create=True) as store:
        small(store)
    execute(postgres_url, "CREATE SCHEMA AUTHORIZATION CURRENT_USER")
    with api.open_store(postgres_url, create=True) as store:
        assert store.product().apply(api.EditTask("a", time=1)).revision == 2
    assert execute(postgres_url, f"SELECT count(*) FROM public.{CHANGES}") == [(2,)]


@pytest.mark.parametrize("schema", ["Linewright", "plant-1", "50%s.a'b", "Fließband"])
def test_any_schema_name_will_do(postgres_url, schema):
    execute(postgres_url, f'CREATE SCHEMA "{schema}"'.replace("%", "%%"))
    url = f"{postgres_url}?options=" + quote(f'-csearch_path="{schema}"')
    with api.open_store(url, create=True) as store:
        small(store)
    with api.open_store(url) as store:
        assert store.product().apply(api.EditTask("a", time=1)).revision == 2
        assert store.verify().ok
    assert stored_in(postgres_url, schema) == ["cart"]


def test_pgoptions_choose_the_schema(postgres_url, monkeypatch):
    with api.open_store(postgres_url, create=True) as store:
        small(store)
    execute(postgres_url, "CREATE SCHEMA plant")
    monkeypatch.setenv("PGOPTIONS", "-c search_path=plant")
    with pytest.raises(api.StoreError, match=r"\(schema plant\). Other schemas hold one: public"):
        api.open_store(postgres_url)
    with api.open_store(postgres_url, create=True) as store:
        small(store, name="van")
    assert [stored_in(postgres_url, each) for each in ("public", "plant")] == [["cart"], ["van"]]


def test_a_store_made_when_pgoptions_were_ignored_is_found_but_a_backup_obeys_them(
    postgres_url, store, tmp_path, monkeypatch
):
    as_release_1_made_it(postgres_url)
    execute(postgres_url, "CREATE SCHEMA plant")
    monkeypatch.setenv("PGOPTIONS", "-c search_path=plant")
    with api.open_store(postgres_url, create=True) as old:
        small(old, name="van")
    small(store)
    assert back_up(tmp_path / "plant.db", postgres_url).label.endswith("(schema plant)")
    assert [stored_in(postgres_url, each) for each in ("public", "plant")] == [["van"], ["cart"]]
    with api.open_store(postgres_url) as new:
        assert new.products() == ["cart"]


def test_a_search_path_with_no_schema_is_named(postgres_url):
    url = f"{postgres_url}?options=-csearch_path%3Dplnat"
    with api.open_store(url, create=True) as store, pytest.raises(api.StoreError) as refusal:
        small(store)
    assert "(no schema on the search path). Create the schema first" in str(refusal.value)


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
        "postgresql://nobody:Wh?t@s3cret@{server}/none",
        "postgresql://nobody:Wh@t?s3cret@{server}/none",
        "postgresql://nobody:s3cret%E4ss@{server}/none",
        "postgresql://nobody:s3cret\udce4ss@{server}/none",
        "postgresql://{server}?password=x@s3cret",
        "postgresql://127.0.0.1:s3cret/none",
        "postgresql:/nobody:s3cret@{server}/none",
        "host=127.0.0.1 password=s3cret",
    ],
)
def test_a_password_is_never_printed(postgres_url, run, monkeypatch, template):
    # However the URL is misread, only the tests' own server is tried.
    server = urlsplit(postgres_url)
    monkeypatch.setenv("PGHOSTADDR", socket.gethostbyname(server.hostname))
    monkeypatch.setenv("PGPORT", str(server.port or 5432))
    url = template.format(server=server.netloc.rpartition("@")[2])
    run("new cart")
    for line in (["--store", url, "products"], ["--store", url, "demo"], ["backup", url]):
        output = run(line, status=1).output
        assert output.startswith("Error: ")
        assert "s3cret" not in output


@pytest.mark.parametrize(
    ("written", "password"),
    [
        ("u:Wh?t%40ever9@h/d", "Wh?t@ever9"),
        ("u:p%25E4ss@h/d", "p%E4ss"),
        ("u:p%C3%A4ss@h/d", "päss"),
        ("h/d?user=u&password=a@b", "a@b"),
    ],
)
def test_an_awkward_password_can_be_written(written, password):
    urls = pytest.importorskip("linewright.infrastructure.store.postgres_url")
    settings = urls.read_url(f"postgresql://{written}")
    assert (settings["password"], urls.label_of(settings)) == (password, "postgresql://u@h/d")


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
