"""Schemathesis sends what the document allows, and what it does not, and checks each answer."""

import os

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from schemathesis import GenerationMode

from linewright.domain.commands.table import EDITS
from tests.infrastructure.rest.client import openapi

EXAMPLES = int(os.environ.get("LINEWRIGHT_TEST_EXAMPLES", "6"))
OPERATIONS = [
    (method.upper(), path)
    for path, operations in openapi()["paths"].items()
    for method in operations
    if method != "parameters"
]
# A request of the right form may still name a task that is missing, or a revision that has passed.
REFUSALS = ["2xx", "403", "404", "409", "412", "422", "429"]
CONFIG = {
    "checks": {
        "positive_data_acceptance": {"expected-statuses": REFUSALS},
    },
}


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_the_api_keeps_to_its_document(api, monkeypatch, tmp_path, method, path):
    monkeypatch.chdir(tmp_path)
    # Searches have tests of their own. Here they only wait.
    monkeypatch.setattr("linewright.infrastructure.rest.jobs.SearchJob.run", lambda job: None)
    config = schemathesis.Config.from_dict(CONFIG)
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", api.app, config=config)
    api.post("versions", {"name": "1a"})
    real = {"product": "trike", "job": api.post("level", status=202).json["id"]}

    for mode in GenerationMode:

        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(
            schema[path][method].as_strategy(
                generation_mode=mode, path_parameters=named(path, real)
            )
        )
        def check(case):
            case.call_and_validate(headers={"Authorization": f"Bearer {api.tokens['admin']}"})

        check()


def named(path, real):
    return {name: value for name, value in real.items() if f"{{{name}}}" in path}


def test_the_document_is_valid_and_has_every_edit():
    schemathesis.openapi.from_dict(openapi()).validate()
    choices = openapi()["components"]["schemas"]["Edit"]["oneOf"]
    assert [each["$ref"].rpartition("/")[2] for each in choices] == [*EDITS]
