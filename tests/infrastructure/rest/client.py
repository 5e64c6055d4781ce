import json
import re
import time
from functools import cache
from io import BytesIO
from urllib.parse import quote

import jsonschema_rs
from flask import Flask

from linewright.domain.history.accounts import ROLES
from linewright.infrastructure.rest import ROUTES, install_api
from linewright.infrastructure.wiring import open_store

PASSWORD = "correct horse"


def enrol(store):
    """A user named after each role, and their tokens."""
    for role in ROLES:
        store.accounts.add(role, role, PASSWORD)
    return {role: store.accounts.create_token(role) for role in ROLES}


def of(product, rest):
    return f"/products/{quote(product, safe='')}/{rest}"


@cache
def openapi():
    app = Flask(__name__)
    install_api(app, open_store("nowhere.db", create=True))
    return app.test_client().get("/api/v1/openapi.json").json


@cache
def _validator(schema):
    """Stricter than the published schema, which allows the keys of later releases."""
    whole = json.dumps(json.loads(schema) | {"components": openapi()["components"]})
    strict = whole.replace('"additionalProperties": true', '"additionalProperties": false')
    return jsonschema_rs.Draft202012Validator(json.loads(strict))


def check_shape(document, name):
    _validator(json.dumps({"$ref": f"#/components/schemas/{name}"})).validate(document)


def _route(method, path):
    fits = (each for each in ROUTES if each.method == method)
    return next(each for each in fits if re.fullmatch(re.sub("<.*>", ".+", each.path), path))


class Api:
    """Calls the API as a user, and checks the status and the shape of the answer.

    A path with no leading / is the trike's.
    """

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
            check_shape(response.json, "Problem")
        elif isinstance(shape := _route(method, path).gives, type):
            check_shape(response.json, shape.__name__)
        return response

    def get(self, path, status=200, user="viewer", headers=(), **query):
        return self.call("GET", path, status, user, headers, query_string=query)

    def post(self, path, body=None, status=200, user="editor", headers=()):
        return self.call("POST", path, status, user, headers, json=body or {})

    def edit(self, *edits, status=200, user="editor", headers=(), **body):
        return self.post("changes", {"edits": edits} | body, status, user, headers)

    def upload(self, product, path, status=200, headers=(), **form):
        form["file"] = BytesIO(path.read_bytes()), path.name
        return self.call("POST", of(product, "import"), status, headers=headers, data=form)

    def pages(self, path, key, **query):
        page = {"next": None}
        while True:
            page = self.get(path, after=page["next"], **query).json
            yield page[key]
            if not page["next"]:
                return

    def until(self, job, condition=lambda job: job["status"] not in ("waiting", "running")):
        deadline = time.monotonic() + 60
        while not condition(job := self.get(f"/jobs/{job['id']}").json):
            assert time.monotonic() < deadline, job
            time.sleep(0.02)
        check_shape(job, f"{job['search'].title()}Job")
        return job


def retime(time, task="10"):
    return {"edit": "EditTask", "task": task, "time": time}
