"""An admin's page of users and tokens."""

from flask import Blueprint, render_template

from ....application.accounts import Accounts
from ...documents import Document
from ..fields import text
from ..replies import plain_reply
from ..shared import shared
from .account import new_password

routes = Blueprint("users", __name__, url_prefix="/users")


@routes.get("")
def page() -> str:
    accounts = _accounts()
    return render_template("team/users.html", users=accounts.users(), log=accounts.log())


@routes.post("/add")
def add() -> Document:
    user = _accounts().add(text("name"), text("role"), new_password())
    return plain_reply(f"Added {user.name}", _OWN_PASSWORD)


@routes.post("/role")
def role() -> Document:
    user = _accounts().set_role(text("name"), text("role"))
    has_stepped_down = user.name == shared().store.services.author and not user.may("admin")
    return plain_reply(f"{user.name} is {user.role}") | ({"goto": "/"} if has_stepped_down else {})


@routes.post("/password")
def password() -> Document:
    user = _accounts().set_password(text("name"), new_password())
    return plain_reply(f"Set the password of {user.name}", _OWN_PASSWORD)


@routes.post("/disable")
def disable() -> Document:
    user = _accounts().disable(text("name"))
    return plain_reply(f"Disabled {user.name}", "Their logins and tokens have ended.")


@routes.post("/enable")
def enable() -> Document:
    return plain_reply(f"Enabled {_accounts().enable(text('name')).name}")


@routes.post("/token")
def create_token() -> Document:
    token = _accounts().create_token(text("name"), text("label").strip())
    return plain_reply(f"A token for {text('name')}") | {"token": token}


@routes.post("/revoke")
def revoke_token() -> Document:
    user = _accounts().revoke_tokens(text("name"), text("id"))
    return plain_reply(f"Revoked a token of {user.name}")


_OWN_PASSWORD = "Have them change it, since whoever knows a password can sign with its key."


def _accounts() -> Accounts:
    return shared().store.accounts
