from decimal import Decimal

import pytest

from linewright.domain.commands.table import EDITS, find_edit
from linewright.infrastructure import api


def test_the_table_holds_every_edit_of_the_api():
    public = {name: getattr(api, name) for name in api.__all__}
    commands = {name: each for name, each in public.items() if hasattr(each, "decide")}
    assert {name: edit.command for name, edit in EDITS.items()} == commands
    assert len({edit.form for edit in EDITS.values()}) == len(EDITS)


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_every_argument_can_say_what_it_takes(edit):
    for argument in edit.arguments:
        with pytest.raises(api.RefusedError, match=f"'{argument.name}' takes .*, not an object"):
            argument.read({"name": {}})


@pytest.mark.parametrize(
    ("name", "given", "command"),
    [
        ("EditTask", {"task": 79, "time": Decimal("3.1")}, api.EditTask("79", Decimal("3.1"))),
        ("MoveTasks", {"tasks": [1, "a"], "station": 3}, api.MoveTasks(["1", "a"], "3")),
        ("MoveLater", {"tasks": "12"}, api.MoveLater(["12"])),
        ("SetMix", {"demands": {"A": 3}}, api.SetMix({"A": 3})),
        ("EditTask", {"task": "1", "needs": None}, api.EditTask("1")),
        ("SetLimit", {"station": "3", "limit": None}, api.SetLimit("3", None)),
    ],
)
def test_arguments_become_a_command(name, given, command):
    assert find_edit(name).build(given) == command


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        ("edit-task", {}, "There is no edit 'edit-task'. Did you mean 'EditTask'?"),
        ("Paint", {}, "The edits are AddTask, EditTask, "),
        ("EditTask", {"task": "1", "tme": 1}, "There is no argument 'tme'. Did you mean 'time'?"),
        ("KeepPlan", {"task": "1"}, "It takes none."),
        ("Link", {}, "It needs 'before' and 'after'."),
        ("RemoveTask", {"task": Decimal("1.10")}, "'task' takes text in quotes, not 1.10."),
        ("RemoveTask", {"task": None}, "not null."),
        ("AddTask", {"task": "1", "time": True}, "takes text in quotes or a number, not true."),
        ("SetLine", {"sides": "2"}, "'sides' takes a whole number or null, not '2'."),
        ("EditTask", {"task": "1", "times": ["A"]}, "'times' takes an object, not a list."),
        ("GroupTasks", {"tasks": [["1"]]}, "not a list."),
    ],
)
def test_a_wrong_name_or_type_is_refused(name, given, cause):
    with pytest.raises(api.RefusedError) as refusal:
        find_edit(name).build(given)
    assert cause in str(refusal.value)
