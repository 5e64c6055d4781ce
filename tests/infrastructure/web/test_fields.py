from decimal import Decimal

import pytest

from linewright.domain.commands.models import AddModel
from linewright.domain.commands.tasks import EditTask
from linewright.infrastructure.web.fields import entry_field, typed_list

ODD = 'A "4×4", 100%22 \\ more'


@pytest.fixture
def task(trike):
    """Gives task 20 as it is now. It starts with every detail set."""
    trike.apply([AddModel("Base", 3), AddModel(ODD, 1)])
    details = {"rate": "30%", "spread": "2", "needs": ["press", ODD], "value": "waste"}
    trike.apply(EditTask("20", times={ODD: "9"}, attributes={"zone": "A", ODD: 2}, **details))
    return lambda: trike.state().product.tasks["20"]


def test_a_form_leaves_alone_what_it_does_not_send(edit, task):
    before = task()
    edit("edit-task", task="20", name="Glue")
    assert task().name == "Glue"
    edit("edit-task", task="20", name=before.name)
    assert task() == before


def test_a_blank_field_removes_its_detail(edit, task):
    entries = entry_field("times", ODD), "attributes.zone", entry_field("attributes", ODD)
    blanks = dict.fromkeys(("rate", "spread", "needs", "value", *entries), "")
    edit("edit-task", task="20", confirmed="yes", **blanks)
    left = task()
    assert (left.rate, left.spread, left.needs) == (1, None, ())
    assert left.value == left.times == left.attributes == {}


def test_entries_change_one_by_one(edit, task):
    fields = {"times.Base": "0", "attributes-name": "strain", "attributes-value": "2.5"}
    edit("edit-task", task="20", **fields)
    assert task().times == {"Base": 0, ODD: 9_000_000}
    assert task().attributes == {"zone": "A", ODD: 2, "strain": Decimal("2.5")}
    assert "both a name" in edit("edit-task", task="20", **{"attributes-name": "x"})["error"]


def test_a_list_reads_back_as_it_is_shown(edit, task):
    needs = ('"quoted"', '3/8" wrench', ODD, "press")
    edit("edit-task", task="20", needs=typed_list(needs) + ", ")
    assert task().needs == needs


def test_a_flag_is_switched_on_and_off(edit, trike):
    for word, holds in (("on", True), ("", True), ("off", False)):
        edit("line", parallel=word)
        assert trike.state().product.parallel is holds
    assert "true or false" in edit("line", parallel="maybe")["error"]


def test_the_mix_is_one_change_and_a_blank_demand_is_no_zero(edit, trike, task):
    revision, odd = trike.revision, entry_field("demands", ODD)
    assert "is not a number" in edit("mix", **{"demands.Base": "5", odd: ""})["error"]
    assert edit("mix")["title"] == "Nothing to change"
    assert edit("mix", **{"demands.Base": "5", odd: "7"})["revision"] == revision + 1
    assert trike.state().product.models == {"Base": 5, ODD: 7}
