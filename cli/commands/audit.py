"""Checking, querying and copying the store."""

import click

from ...domain.wording import count
from ...infrastructure.documents.team import audit_document
from ..options import example, json_option, read_options
from ..session import Session, pass_session
from ..terminal import notice, say, say_bytes, say_json, say_table
from ..views.history import show_audit
from ..wording import word


@click.command(epilog=example("verify"))
@click.option("--digest", metavar="D", help="A digest kept elsewhere, which the history must hold.")
@json_option
@pass_session
def verify(session: Session, digest: str | None, as_json: bool) -> None:
    """Replay the whole history, and check that nothing has been altered.

    It checks every product, or only --product, with the signatures of their approvals. A history
    that was cut off, or rewritten after its last approval, is caught only with --digest.
    """
    audit = session.store().verify(session.product, digest=digest)
    if as_json:
        say_json(audit_document(audit))
    else:
        show_audit(audit)
    if not audit.ok:
        raise click.exceptions.Exit(1)


@click.command(epilog=example('query "select author, count(*) from changes group by author"'))
@click.argument("sql")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")
@read_options
def query(session: Session, sql: str, as_csv: bool, at: str | None, as_json: bool) -> None:
    """Run SQL on a copy of the history, as plain tables.

    The tables include changes, events, tasks, precedences, parts, assignments, stations, models
    and attributes. "select name from sqlite_master" lists them all.
    """
    from ...infrastructure.audit import database
    from ...infrastructure.csv_table import table_csv

    session.explain_dates(at)
    store = session.store()
    answer = database.query(store, store.states(session.product, at), sql)
    if as_json:
        say_json(answer.records)
    elif as_csv:
        say_bytes(table_csv(*answer))
    else:
        say_table(*answer)


@click.command(epilog=example("backup monday.db"))
@click.argument("target", metavar="PATH|URL")
@click.option(
    "--for-auditor", is_flag=True, help="Leave out the users' passwords, keys and tokens."
)
@pass_session
def backup(session: Session, target: str, for_auditor: bool) -> None:
    """Copy the store to a new file or an empty PostgreSQL database.

    It is safe while others write. The copy has the same digests.
    """
    from ...infrastructure.store.backup import back_up

    label, heads, warnings, has_secrets = back_up(session.location, target, for_auditor=for_auditor)
    changes = count(sum(heads.values()), "change")
    say(f"Copied {count(len(heads), 'product')} and {changes} to {label}.")
    if has_secrets:
        notice("It holds the users' hashed passwords. --for-auditor makes a copy without them.")
    for warning in warnings:
        notice(f"Warning: {word(warning)}")


@click.command(epilog=example("migrate"))
@pass_session
def migrate(session: Session) -> None:
    """Give a store of release 1 its change feed now, and not at first use.

    It is safe while others write, and keeps every digest. On PostgreSQL, run it as the role that
    owns the tables.
    """
    if session.store().migrate():
        say("Added the change feed. No change or digest was altered.")
    else:
        say("The store has its change feed already.")
