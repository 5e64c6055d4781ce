"""Whatever reads, writes or shows tasks does so for every field in the table."""

import json

import pytest
from attrs import evolve, fields

from linewright.domain.model.fields import TASK_FIELDS, TEXT_FIELDS
from linewright.domain.model.task import Task
from linewright.infrastructure.wiring import open_store

from .importers.making import read
from .test_constraint_kinds import PLAIN, exported
from .web.client import client_for

text_fields = pytest.mark.parametrize("field", TEXT_FIELDS, ids=lambda field: field.attribute)


def test_the_table_has_every_field_of_a_task():
    listed = {field.attribute for field in TASK_FIELDS}
    assert listed == {each.name for each in fields(Task)} - {"id", "parts"}


@text_fields
def test_exports_keep_a_text_or_say_that_they_do_not(field):
    task = evolve(PLAIN.tasks["a"], **{field.attribute: "=Tür, 007"})
    product = evolve(PLAIN, tasks={**PLAIN.tasks, "a": task})
    for form in "json", "xlsx", "csv":
        reading = read(exported(product, form).data)
        assert reading.product.tasks == product.tasks
        assert field.given in reading.given
    assert json.loads(exported(product, "json").data)["format_version"] == field.format_version
    assert field.given in exported(product, "alb").notes[0]
    assert field.given not in exported(PLAIN, "alb").notes[0]


@text_fields
def test_a_text_is_added_edited_shown_and_updated(field, run, tmp_path):
    name = field.attribute
    run("new cart --cycle 10")
    run(f"task add a --time 3 --{name} Spanner")
    assert f'{name} "Spanner"' in run("blame a").stdout
    run("export -o before.json")
    run(f"task edit a --{name} Hoist")
    assert json.loads(run("task show a --json").stdout)[name] == "Hoist"
    assert [task["id"] for task in json.loads(run("task search hoist --json").stdout)] == ["a"]
    for command in "task show a", f'query "select {name} from tasks"':
        assert "Hoist" in run(command).stdout
    for report in "task", "product", "station":
        run(f"report {report} -o {report}.html")
        assert "Hoist" in (tmp_path / f"{report}.html").read_text("utf-8")
    with open_store(tmp_path / "linewright.db") as store:
        card = client_for(store).get("/product?task=a").text.partition('id="card"')[2]
    assert "Hoist" in card.partition(f'name="{name}"')[2].partition("</label>")[0]
    run("import before.json --update --yes")
    assert json.loads(run("task show a --json").stdout)[name] == "Spanner"
