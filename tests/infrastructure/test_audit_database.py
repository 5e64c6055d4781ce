import pytest

from linewright.infrastructure import api
from linewright.infrastructure.audit.database import export_database, query
from tests.stores import execute, load, small

from .importers.test_plant_exports import PLANT


@pytest.fixture
def ask(store):
    cart = small(store)
    cart.apply(api.EditTask("a", name="Fit the fenders"), reason="naming drive")
    cart.apply(api.AddPart("a", "Bolt", "007", 4))
    cart.save_version("v1")
    cart.apply(api.EditTask("a", time=7))
    cart.undo()
    return lambda sql: query(store, [cart.state()], sql).rows


def test_the_tables_hold_the_history_and_the_product(ask):
    assert ask("select revision, undone_by from changes where undone_by") == [(5, 6)]
    assert ask("select data ->> 'new' from events where name = 'task.time-changed'") == [
        (7_000_000,),
        (4_000_000,),
    ]
    assert ask("select predecessor, successor from precedences") == [("a", "b")]
    assert ask("select p.number, quantity, t.time from parts p join tasks t on key = task_key") == [
        ("007", 4, 4)
    ]
    assert ask("select version, count(*) from assignments group by 1") == [(None, 4), ("v1", 4)]
    assert ask("select name, revision, stations from versions") == [("v1", 3, 2)]


def test_text_can_be_searched(ask):
    assert ask("select id from tasks_fts where tasks_fts match 'fenders'") == [("a",)]
    assert ask("select reason from changes_fts('drive')") == [("naming drive",)]


@pytest.mark.parametrize(
    "sql",
    [
        "delete from changes",
        "drop table tasks",
        "pragma query_only = off",
        "attach '{folder}/plant.db' as store",
        "vacuum into '{folder}/copy.db'",
        "select 1; select 2",
        "select nonsense",
    ],
)
def test_a_query_can_only_read(ask, tmp_path, sql):
    before = (tmp_path / "plant.db").read_bytes()
    with pytest.raises(api.RefusedError, match="The query failed"):
        ask(sql.format(folder=tmp_path))
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


def test_the_export_is_a_database_whose_foreign_keys_hold(ask, store, tmp_path):
    path = tmp_path / "audit.db"
    path.write_bytes(export_database(store, [store.product().state()]))
    assert execute(path, "pragma foreign_key_check") == []
    assert len(execute(path, "pragma foreign_key_list(assignments)")) == 2
    assert execute(path, "select count(*) from changes") == [(6,)]


def test_columns_of_one_name_are_all_kept(store):
    small(store)
    assert api.query(store, "select 1 as time, 2 as time") == [{"time": 1, "time_2": 2}]


def test_the_tables_hold_the_models_and_the_floor(store, tmp_path):
    states = [load(store, PLANT).state()]

    def ask(sql):
        return query(store, states, sql).rows

    assert ask("select name, demand from models where share > 0.5") == [("Base", 60)]
    assert ask("select task, time, is_own, finish from model_times where model = 'Sport'") == [
        ("1", 30, 1, 30),
        ("2", 0, 1, None),
        ("3", 70, 0, 70),
    ]
    assert ask("select time, rate, spread, round(waste, 2) from tasks") == [
        (24, 1, 1.5, 0.17),
        (18, 0.125, None, None),
        (70, 1, None, 0),
    ]
    assert ask("select sum(number) from attributes where name = 'strain'") == [(6.5,)]
    assert ask("select value, number from attributes where name = '=1+1'") == [("007", None)]
    assert ask("select station, name, workers from stations order by 1") == [
        ("1-L", "ST10-L", 1),
        ("1-R", "Tow bar", 1),
        ("2-L", None, 2),
        ("3-R", "Spare", 0),
    ]
    assert ask("select load from model_loads where model = 'Sport'") == [(30,), (0,), (70,)]
    assert ask(
        "select station from assignments join needs using (task) where equipment = 'hoist'"
    ) == [
        ("1-L",),
        ("2-L",),
    ]
    assert ask("select station, most from equipment") == [(None, 3), ("1-L", 1), ("3-R", 1)]
    assert ask("select attribute, most, name, task from caps, fixtures") == [
        ("strain", 6.5, "Oven", "3")
    ]
    assert ask("select peak, parallel, manual, available, uptime, workers from lines") == [
        (1.2, 1, 1, 27_000, 0.85, 4)
    ]
    assert ask("select stations_after, workers_after from changes") == [(3, 4)]
    (tmp_path / "audit.db").write_bytes(export_database(store, states))
    assert execute(tmp_path / "audit.db", "pragma foreign_key_check") == []
