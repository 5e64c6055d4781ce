"""Filling stores, and reaching into them as an outsider with SQL would."""

import sqlite3
from contextlib import closing

from attrs import evolve

from linewright.domain.commands.importing import ImportTasks
from linewright.domain.model.times import TICKS
from tests.builders import product_of

CHANGES = "linewright_changes"
SNAPSHOTS = "linewright_snapshots"


def load(store, product, name="cart"):
    store.load(name, ImportTasks(product, frozenset(), "a test"))
    return store.product(name)


def small(store, tasks="a:4 b:4 c:4 d:4", arcs="a>b", *, name="cart", cycle=10, sides=1):
    """A stored product whose times are whole numbers as a user would type them."""
    product = product_of(tasks, arcs, cycle=cycle * TICKS[None], sides=sides)
    scaled = {
        task.id: evolve(task, time=task.time * TICKS[None]) for task in product.tasks.values()
    }
    return load(store, evolve(product, tasks=scaled), name)


def times(workspace, at=None):
    product = workspace.state(at).product
    return {task: product.number(product.tasks[task].time) for task in product.order}


def stations(workspace):
    return {task: str(at.station) for task, at in workspace.balance().assignments.items()}


def execute(location, statement, *parameters):
    if "://" in str(location):
        import psycopg

        with psycopg.connect(location, autocommit=True) as connection:
            cursor = connection.execute(statement.replace("?", "%s"), parameters)
            return cursor.fetchall() if cursor.description else []
    with closing(sqlite3.connect(location, isolation_level=None)) as connection:
        return connection.execute(statement, parameters).fetchall()


def drop_guards(location):
    if "://" in str(location):
        execute(location, "DROP FUNCTION linewright_refuse CASCADE")
        return
    for (name,) in execute(location, "SELECT name FROM sqlite_master WHERE type = 'trigger'"):
        execute(location, f"DROP TRIGGER {name}")


def rows(location):
    return execute(location, f"SELECT * FROM {CHANGES} ORDER BY 1, 2")


def rewrite(location, revision, change, table=CHANGES):
    """Replace the stored bytes of one revision with `change(bytes)`."""
    where = "WHERE originator_version = ?"
    [(data,)] = execute(location, f"SELECT state FROM {table} {where}", revision)
    assert change(data) != data
    execute(location, f"UPDATE {table} SET state = ? {where}", change(data), revision)


def follow(store, cursor=None, limit=100):
    """The products and revisions in the feed from a cursor on, and the cursor at its end."""
    seen = []
    while (page := store.changes(cursor, limit)).changes:
        assert len(page.changes) <= limit
        seen += [(change.product, change.revision) for change in page.changes]
        cursor = page.next
    return seen, page.next
