from io import BytesIO

EDITS = b"""[{"edit": "EditTask", "task": "20", "name": "Glue"},
             {"edit": "MoveTasks", "tasks": ["360"], "station": "5-R"}]"""


def upload(data=EDITS):
    return BytesIO(data), "ecn.json"


def test_a_file_of_edits_is_previewed_and_then_stored(edit, trike):
    question = edit("apply", file=upload())["question"]
    assert question["title"] == "Apply 2 edits from ecn.json"
    assert any(words.startswith("Moved:") and "360 (" in words for words in question["details"])
    assert question["details"][-1].endswith('→ "Glue"')
    assert trike.revision == 1
    reply = edit("apply", file=upload(), reason="ECN 7", **question["answers"][0]["fields"])
    assert (reply["revision"], trike.state().change.reason) == (2, "ECN 7")
    assert edit("apply", file=upload(), confirmed="yes", expected=1)["stale"]
    assert edit("apply", file=upload())["title"] == "Nothing to change"


def test_a_bad_or_missing_file_is_refused(edit):
    assert "Choose a file" in edit("apply")["error"]
    assert edit("apply", file=upload(b'[{"edit": "Link"}]'))["error"].startswith("Edit 1 (Link)")
