"""Logging in and out."""

import re

from flask import Blueprint, jsonify, redirect, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response

from ....application.errors import WrongPasswordError
from ....domain.history.accounts import User
from ...throttle import ThrottledError
from ..fields import text
from ..shared import shared
from ..wording import word
from .gate import gate

routes = Blueprint("login", __name__)


@routes.get("/login")
def page() -> str:
    return render_template("team/login.html", goal=_goal(request.args.get("next", "")))


@routes.post("/login")
def enter() -> ResponseReturnValue:
    """From the page above, or from the script of a page whose login has ended."""
    is_script = request.accept_mimetypes.best == "application/json"
    name, goal = text("name"), _goal(text("next"))
    try:
        user = check_password(name, text("password"), "That name and password let nobody in.")
    except (WrongPasswordError, ThrottledError) as error:
        if is_script:
            raise
        refusal = render_template(
            "team/login.html", goal=goal, name=name, refusal=word(error.message)
        )
        if isinstance(error, ThrottledError):
            return refusal, 429, {"Retry-After": str(error.seconds)}
        return refusal, 401
    return gate().log_in(user, jsonify(name=user.name) if is_script else redirect(goal, 303))


@routes.post("/logout")
def leave() -> Response:
    return gate().log_out(redirect("/login", 303))


def check_password(name: str, password: str, refusal: str) -> User:
    with shared().throttle.attempt(name, request.remote_addr):
        if user := shared().store.accounts.by_password(name, password):
            return user
        raise WrongPasswordError(refusal)


def _goal(wanted: str) -> str:
    """Only a page of this server. To a browser, `//` and `/\\` both begin another."""
    return wanted if re.fullmatch(r"/(?![/\\])[^\x00-\x20\x7f]*", wanted) else "/"
