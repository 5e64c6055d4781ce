from io import BytesIO

import pytest

from linewright.infrastructure.web.app import MAX_REQUEST_BYTES


@pytest.mark.parametrize("form", [{"reason": "x" * 500_001}, {"task": ["1"] * 1001}])
def test_a_form_that_is_too_large_is_told_the_limits_of_a_form(client, form):
    response = client.post("/import/commit", data=form, content_type="multipart/form-data")
    assert response.status_code == 413
    assert "up to 1,000 fields of 500,000 bytes" in response.json["error"]


def test_a_file_that_is_too_large_is_told_the_limits_of_a_file(client):
    response = client.post(
        "/import/commit",
        data={"file": (BytesIO(b"id,time"), "tasks.csv")},
        environ_overrides={"CONTENT_LENGTH": str(MAX_REQUEST_BYTES + 1)},
    )
    assert response.status_code == 413
    assert "up to 50 MB" in response.json["error"]
