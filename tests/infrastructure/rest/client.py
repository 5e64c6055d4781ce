from urllib.parse import quote

from flask import Flask

from linewright.domain.history.accounts import ROLES
from linewright.infrastructure.rest import install_api

PASSWORD = "correct horse"


def enrol(store):
    """A user named after each role, and their tokens."""
    for role in ROLES:
        store.accounts.add(role, role, PASSWORD)
    return {role: store.accounts.create_token(role) for role in ROLES}


def of(product, rest):
    return f"/products/{quote(product, safe='')}/{rest}"


class Api:
    """Calls the API as a user, and checks the status. A path with no leading / is the trike's."""

    def __init__(self, store, tokens, **options):
        self.store, self.tokens, self.app = store, tokens, Flask(__name__)
        self.service = install_api(self.app, store, **options)

    def call(self, method, path, status=200, user="editor", headers=(), **more):
        path = path if path.startswith("/") else of("trike", path)
        token = {"Authorization": f"Bearer {self.tokens[user]}"} if user else {}
        response = self.app.test_client().open(
            f"/api/v1{path}", method=method, headers=token | dict(headers), **more
        )
        assert status in (None, response.status_code), response.text
        if response.status_code >= 400:
            assert response.mimetype == "application/problem+json"
            assert response.json["status"] == response.status_code
        return response

    def get(self, path, status=200, user="viewer", headers=(), **query):
        return self.call("GET", path, status, user, headers, query_string=query)

    def post(self, path, body=None, status=200, user="editor", headers=()):
        return self.call("POST", path, status, user, headers, json=body or {})

    def edit(self, *edits, status=200, user="editor", headers=(), **body):
        return self.post("changes", {"edits": edits} | body, status, user, headers)


def retime(time, task="10"):
    return {"edit": "EditTask", "task": task, "time": time}
