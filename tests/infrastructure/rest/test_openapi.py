"""Schemathesis sends what the document allows, and what it does not, and checks each answer."""

import os

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.specs.openapi.checks import negative_data_rejection

from linewright.domain.commands.table import EDITS
from linewright.infrastructure.rest import ROUTES
from tests.infrastructure.rest.client import openapi

EXAMPLES = int(os.environ.get("LINEWRIGHT_TEST_EXAMPLES", "6"))
# A request of the right form may still name a task that is missing, or a revision that has passed.
REFUSALS = ["2xx", "403", "404", "409", "412", "422", "429"]
CONFIG = {
    "checks": {
        "positive_data_acceptance": {"expected-statuses": REFUSALS},
        "negative_data_rejection": {"expected-statuses": ["4xx"]},
    }
}


@pytest.fixture(scope="module")
def schema():
    return schemathesis.openapi.from_dict(openapi(), config=schemathesis.Config.from_dict(CONFIG))


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.view.__name__)
def test_the_api_keeps_to_its_document(api, schema, monkeypatch, tmp_path, route):
    monkeypatch.chdir(tmp_path)
    # Searches have tests of their own. Here they only wait.
    monkeypatch.setattr("linewright.infrastructure.rest.jobs.SearchJob.run", lambda job: None)
    operation = schema.find_operation_by_id(route.view.__name__)
    schema.app = operation.app = api.app
    real = {"product": "trike", "job": api.post("level", status=202).json["id"]}
    named = {name: value for name, value in real.items() if f"{{{name}}}" in operation.path}
    can_be_wrong = route.body or route.form or route.query().fields
    # A form sends every value as text, so one of the wrong type arrives as one of the right type.
    excluded = [negative_data_rejection] if route.form else []

    for mode in GenerationMode if can_be_wrong else [GenerationMode.POSITIVE]:

        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(operation.as_strategy(generation_mode=mode, path_parameters=named))
        def check(case):
            headers = {"Authorization": f"Bearer {api.tokens['admin']}"}
            case.call_and_validate(headers=headers, excluded_checks=excluded)

        check()


def test_the_document_is_valid_and_has_every_edit(schema):
    schema.validate()
    choices = openapi()["components"]["schemas"]["Edit"]["oneOf"]
    assert [each["$ref"].rpartition("/")[2] for each in choices] == [*EDITS]
