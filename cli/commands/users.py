"""Users and their tokens."""

from collections.abc import Callable

import click

from ...application.accounts import Accounts
from ...application.history.instants import spell_instant
from ...domain.history.accounts import ROLES, User
from ...infrastructure.documents.team import account_change_document, user_document
from ..options import example, json_option
from ..passwords import password_option, read_password
from ..session import Session, pass_session
from ..terminal import notice, say, say_json, say_table

_name = click.argument("name")
_ROLES = click.Choice(ROLES)


def _change(session: Session, act: Callable[[Accounts], User], *, create: bool = False) -> None:
    accounts = session.store(create=create).accounts
    act(accounts)
    say(f"{accounts.log()[-1].summary}.")


@click.group(epilog=example("user list"))
def user() -> None:
    """Manage who may log in to a team's server, and sign."""


@user.command("add", epilog=example("user add approver1 --role approver"))
@_name
@click.option("--role", type=_ROLES, required=True, help="Each may do what those before it may.")
@password_option
@pass_session
def add_user(session: Session, name: str, role: str, from_stdin: bool) -> None:
    """Add a user, with a signing key that only their password unlocks."""
    password = read_password(from_stdin, f"Password for {name}", is_new=True)
    _change(session, lambda accounts: accounts.add(name, role, password), create=True)


@user.command("password", epilog=example("user password approver1"))
@_name
@password_option
@pass_session
def set_password(session: Session, name: str, from_stdin: bool) -> None:
    """Set a new password. It makes a new key, on the record, and ends the user's logins."""
    password = read_password(from_stdin, f"New password for {name}", is_new=True)
    _change(session, lambda accounts: accounts.set_password(name, password))


@user.command("role", epilog=example("user role approver1 admin"))
@_name
@click.argument("role", type=_ROLES, metavar="ROLE")
@pass_session
def set_role(session: Session, name: str, role: str) -> None:
    """Make a user a viewer, an editor, an approver or an admin."""
    _change(session, lambda accounts: accounts.set_role(name, role))


@user.command("disable", epilog=example("user disable approver1"))
@_name
@pass_session
def disable(session: Session, name: str) -> None:
    """End a user's logins and tokens. What they did and signed stays on the record."""
    _change(session, lambda accounts: accounts.disable(name))


@user.command("enable", epilog=example("user enable approver1"))
@_name
@pass_session
def enable(session: Session, name: str) -> None:
    """Let a disabled user log in again."""
    _change(session, lambda accounts: accounts.enable(name))


@user.command("list", epilog=example("user list"))
@json_option
@pass_session
def list_users(session: Session, as_json: bool) -> None:
    """List the users, with their roles, keys and tokens."""
    users = session.store().accounts.users()
    if as_json:
        say_json(list(map(user_document, users)))
    elif users:
        rows = (
            (
                each.name,
                each.role + " (disabled)" * each.disabled,
                each.fingerprint,
                ", ".join(f"{token} {label}".strip() for token, label in each.tokens.items()),
            )
            for each in users
        )
        say_table(("User", "Role", "Key", "Tokens"), rows)
    else:
        notice("The store has no users. It needs none until it is served to a team.")


@user.command("log", epilog=example("user log"))
@json_option
@pass_session
def user_log(session: Session, as_json: bool) -> None:
    """Show every change to accounts, roles, keys and tokens, newest first."""
    changes = session.store().accounts.log()[::-1]
    if as_json:
        say_json(list(map(account_change_document, changes)))
        return
    rows = (
        (each.revision, each.time and spell_instant(each.time), each.who, each.summary)
        for each in changes
    )
    say_table(("Entry", "When", "Who", "What"), rows, ">")


@click.group(epilog=example("token create approver1"))
def token() -> None:
    """Let scripts use the HTTP API as a user."""


@token.command("create", epilog=example('token create approver1 --label "MES link"'))
@_name
@click.option("--label", default="", help="What it is for.")
@pass_session
def create_token(session: Session, name: str, label: str) -> None:
    """Print a new token for the user NAME. It cannot be shown again."""
    say(session.store().accounts.create_token(name, label))


@token.command("revoke", epilog=example("token revoke approver1"))
@_name
@click.option("--only", metavar="ID|LABEL", help="One token, as `user list` shows it.")
@pass_session
def revoke_token(session: Session, name: str, only: str | None) -> None:
    """Revoke the tokens of the user NAME."""
    _change(session, lambda accounts: accounts.revoke_tokens(name, only))
