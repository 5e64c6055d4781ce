import pytest
from attrs import evolve

from linewright.domain.commands.importing import ImportTasks, UpdateTasks
from linewright.domain.errors import RefusedError
from linewright.domain.events import evolve as fold
from linewright.domain.model.product import Product
from linewright.domain.model.station import Lock, Station
from linewright.domain.model.task import Part
from tests.builders import product_of

STORED = product_of(
    "a:3 c:5 b:4",
    "a>b b>c",
    cycle=10,
    locks={"a": Lock(Station(1))},
    homes={"a": Station(1), "b": Station(1), "c": Station(2)},
)


def update(stored, read, given="ids times precedences"):
    decision = UpdateTasks(read, frozenset(given.split()), "tasks.csv").decide(stored)
    return fold(stored, decision.events), decision


def changed(product, **fields):
    """Each field has a value for each task, in list order."""
    tasks = {
        task: evolve(product.tasks[task], **{name: each[at] for name, each in fields.items()})
        for at, task in enumerate(product.order)
    }
    return evolve(product, tasks=tasks)


def test_an_import_keeps_the_settings_that_the_file_leaves_open():
    empty, read = Product(sides=2, cycle=7), product_of("a:3")
    decision = ImportTasks(read, frozenset({"ids", "times"}), "tasks.csv").decide(empty)
    assert fold(empty, decision.events) == evolve(read, sides=2, cycle=7)


def test_an_import_never_overwrites_tasks():
    with pytest.raises(RefusedError, match="Use `update`"):
        ImportTasks(product_of("x:1"), frozenset(), "tasks.csv").decide(STORED)


def test_an_update_holds_only_the_differences():
    assert not update(STORED, product_of("a:3 b:4 c:5", "a>b b>c"))[1].events
    after, decision = update(STORED, product_of("a:3 b:2 c:5", "a>b b>c"))
    assert len(decision.events) == 1
    assert decision.critical
    assert after == changed(STORED, time=[3, 5, 2])


def test_what_the_file_has_no_column_for_stays():
    stored = changed(STORED, name="XYZ", side="LRE", parts=[[Part("Bolt")], [], []])
    assert update(stored, product_of("a:3 b:4 c:5"), "ids times")[0] == stored


def test_a_new_task_follows_its_neighbour_in_the_file():
    after, _ = update(STORED, product_of("a:3 new:1 b:4 c:5", "a>b b>c"))
    assert after.order == ("a", "new", "c", "b")


def test_removals_are_announced():
    stored = changed(STORED, name="XYZ", parts=[[], [Part("Bolt")], []])
    _, decision = update(stored, product_of("b:4 c:5"), "ids times precedences names parts")
    assert decision.critical
    assert list(decision.notices) == [
        "Removes 1 task: a (X).",
        "No constraint holds task a any longer.",
        "Removes 2 precedences: a → b and b → c.",
        "Removes 1 × Bolt from task c.",
        "Removes the name of tasks b and c.",
    ]


def test_without_precedences_the_order_through_a_removed_task_is_kept():
    assert update(STORED, product_of("a:3 c:5"), "ids times")[0].precedences == {("a", "c")}


def test_the_files_stations_do_not_replace_the_plan():
    read = evolve(STORED, homes=dict.fromkeys("abc", Station(3)))
    after, decision = update(STORED, read, "ids times stations")
    assert after == STORED
    assert "stations differ" in decision.notices[0]


def test_a_row_inserted_in_a_file_with_no_ids_is_refused():
    stored = changed(product_of("1:3 2:4"), name=["Cut", "Sew"])
    inserted = changed(product_of("1:3 2:9 3:4"), name=["Cut", "Pin", "Sew"])
    with pytest.raises(RefusedError, match="no id column"):
        update(stored, inserted, "times names")
    assert "belonged to other ids" in update(stored, inserted, "ids times names")[1].notices[0]
    appended = changed(product_of("1:3 2:4 3:9"), name=["Cut", "Sew", "Pin"])
    assert update(stored, appended, "times names")[0] == appended


@pytest.mark.parametrize(
    ("stored", "read", "cause"),
    [
        (STORED, product_of("x:1"), "none of the product's task ids"),
        (STORED, product_of("a:3", unit="s"), "setting the line's unit"),
        (product_of("a:1 b:2", unit="min"), product_of("a:60 b:120", unit="min"), "look like s"),
    ],
)
def test_a_file_about_something_else_is_refused(stored, read, cause):
    with pytest.raises(RefusedError, match=cause):
        update(stored, read)
