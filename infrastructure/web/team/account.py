"""What every user may do for themselves."""

from flask import Blueprint, jsonify, render_template
from werkzeug.wrappers import Response

from ....domain.errors import RefusedError
from ....domain.history.accounts import AccountChange, User
from ..fields import text
from ..replies import plain_reply
from ..shared import shared
from .gate import gate
from .login import check_password

routes = Blueprint("account", __name__, url_prefix="/account")


@routes.get("")
def page() -> str:
    return render_template("team/account.html", made=key_origin(_me()))


@routes.app_template_global()
def key_origin(user: User) -> AccountChange:
    """The setting of the password that made the user's present key."""
    return next(each for each in shared().store.accounts.log() if each.key == user.key)


@routes.post("/password")
def password() -> Response:
    """It ends all the user's logins, so this browser gets a new one."""
    name, new = _me().name, new_password()
    check_password(name, text("current"), "That is not your present password.")
    user = shared().store.accounts.set_password(name, new)
    told = f"Your other logins have ended. Your new key is {user.fingerprint}."
    return gate().log_in(user, jsonify(plain_reply("Password changed", told)))


def new_password() -> str:
    if text("password") != text("again"):
        raise RefusedError("The two new passwords differ.")
    return text("password")


def _me() -> User:
    user = shared().user
    assert user
    return user
