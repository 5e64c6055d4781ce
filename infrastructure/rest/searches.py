"""The searches that can be started as jobs. Each row of `SEARCHES` becomes a route."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from flask import Response, jsonify, url_for
from marshmallow import Schema, validate
from werkzeug.exceptions import Forbidden

from ...application.editing.proposal import Outcome
from ...application.history.recording import check_reason
from ...application.optimizing.optimum import Optimum
from ...application.store import Store
from ...application.workspace import Workspace
from ...domain.model.product import MAX_TASKS
from ...domain.solving.goal import Budget, Goal
from ..documents import Document
from ..documents.balance import balance_document, optimum_document
from ..documents.changes import outcome_document
from ..studies.documents import advice_document, alternative_document, band_document
from . import shapes
from .arguments import NumberField, TextOrNumberField, WriteBody, choice, whole
from .jobs import LONGEST_SECONDS, SearchJob
from .paging import CursorQuery
from .routing import PRODUCT, RouteTable, find, locate
from .service import acting, service
from .writing import KeyedRequest, check_match, keyed_request

routes = RouteTable()


class BudgetBody(Schema):
    time_limit = NumberField(
        load_default=Budget().time_limit,
        validate=validate.Range(0.01, LONGEST_SECONDS),
        metadata={"description": "The most seconds to search."},
    )
    seed = whole("Another seed, another search.", 0, 2**31 - 2, load_default=0)


class LevelBody(BudgetBody, WriteBody):
    pass


class OptimizeBody(LevelBody):
    minimize = choice(
        "`cycle` needs `stations` or `positions`.", ("stations", "positions", "cycle", "moves")
    )
    stations = whole("The most stations. Each copy of a parallel one counts.", 1, 2 * MAX_TASKS)
    positions = whole("The most positions.", 1, MAX_TASKS)
    max_moves = whole("The most tasks that may change station.", 0, MAX_TASKS)
    cycle = TextOrNumberField("Another cycle time, to be stored with its line.")


class StudyBody(BudgetBody):
    at = TextOrNumberField("A REF. By default, the latest revision.")


class SweepBody(StudyBody):
    low = TextOrNumberField("The shortest cycle time.", required=True, data_key="from")
    high = TextOrNumberField("The longest.", required=True, data_key="to")


class AlternativesBody(StudyBody):
    cycle = TextOrNumberField("Another cycle time.")


def _optimize(workspace: Workspace, job: SearchJob, **asked: Any) -> tuple[Outcome, Optimum]:
    """Find the best line, and store it as the plan."""
    terms = *Goal._fields, "max_moves"
    goal = Goal(**{name: asked.pop(name) for name in terms if name in asked})
    budget = job.watched(workspace.state().product.number if goal.minimize == "cycle" else int)
    return workspace.optimize(goal, budget, **asked)


def _level(workspace: Workspace, job: SearchJob, **write: Any) -> tuple[Outcome, Optimum]:
    """Even out the loads, with the same stations and cycle time."""
    budget = job.watched(workspace.state().product.number)
    return workspace.level(budget, **write)


def _sweep(workspace: Workspace, job: SearchJob, at: int, low: str, high: str) -> list[Document]:
    """Find the workers needed across a range of cycle times. It stores nothing."""
    product = workspace.state(at).product
    return [band_document(band, product) for band in workspace.sweep(low, high, job.budget, at=at)]


def _alternatives(workspace: Workspace, job: SearchJob, **asked: Any) -> list[Document]:
    """Find the fewest moves for each number of workers. It stores nothing."""
    return [*map(alternative_document, workspace.alternatives(job.budget, **asked))]


def _advise(workspace: Workspace, job: SearchJob, at: int) -> Document:
    """Find the smallest design changes that would save a worker. It stores nothing."""
    return advice_document(workspace.advise(job.budget, at=at))


class JobKind(NamedTuple):
    name: str
    body: type[BudgetBody]
    run: Callable[..., Any]
    """It gets the workspace, the job, and the body's arguments but for the budget's. For a
    `WriteBody` it gives an outcome and an optimum; for a `StudyBody`, JSON about revision `at`.
    """
    result: object
    """The shape of the job's result, which is the JSON of the command with that name."""


SEARCHES = (
    JobKind("optimize", OptimizeBody, _optimize, shapes.OPTIMUM),
    JobKind("level", LevelBody, _level, shapes.OPTIMUM),
    JobKind("sweep", SweepBody, _sweep, [shapes.BAND]),
    JobKind("alternatives", AlternativesBody, _alternatives, [shapes.ALTERNATIVE]),
    JobKind("advise", StudyBody, _advise, shapes.ADVICE),
)


def _new_job(
    kind: JobKind, product: str, once: KeyedRequest, time_limit: float, seed: int, **asked: Any
) -> SearchJob:
    """What would refuse the result is checked now, and not only after the search."""
    workspace, located = locate(product, asked.pop("at", None))
    matched, stores = check_match(find(product)), issubclass(kind.body, WriteBody)
    if stores and not asked["dry_run"]:
        check_reason(product, workspace.state().product, asked.get("reason"))

    def read(store: Store, job: SearchJob) -> object:
        return kind.run(store.product(located.product), job, at=located.revision, **asked)

    def write(store: Store, job: SearchJob) -> Document:
        found: Document = {}

        def search(keyed: Store) -> Outcome:
            run: Callable[..., tuple[Outcome, Optimum]] = kind.run
            outcome, optimum = run(keyed.product(product), job, expected=matched, **asked)
            found.update(optimum_document(optimum))
            return outcome

        outcome = once.make(store, search)
        # A job from before a restart may have stored it, and what that proved is not kept.
        line = found or balance_document(outcome.after)
        return {"product": product} | outcome_document(outcome) | line

    budget = Budget(time_limit, seed)
    return SearchJob(acting(), product, kind.name, budget, write if stores else read)


def _add_route(kind: JobKind) -> None:
    def start(product: str, **asked: Any) -> Response:
        once = keyed_request()
        make = partial(_new_job, kind, product, once, **asked)
        job = service().jobs.add(acting().services.author, *once, make)
        response = jsonify(job.document())
        response.status_code, response.location = 202, url_for(".get_job", job=job.id)
        return response

    start.__name__ = f"start_{kind.name}"
    start.__doc__ = f"{kind.run.__doc__}\n\nIt starts a job, to be polled at `Location`."
    gives = shapes.shape(
        f"{kind.name.title()}Job", shapes.JOB, result=shapes.Sometimes(kind.result)
    )
    routes.post(f"{PRODUCT}/{kind.name}", "editor", gives, body=kind.body, status=202)(start)


for _kind in SEARCHES:
    _add_route(_kind)


@routes.get("/jobs", "viewer", shapes.JOBS, query=CursorQuery)
def list_jobs(limit: int, after: str | None = None) -> Document:
    """This server's jobs, oldest first, without their results."""
    jobs = service().jobs.oldest_first()
    ids = [job.id for job in jobs]
    # One that is no longer kept was older than those that are.
    rest = jobs[ids.index(after) + 1 :] if after in ids else jobs
    documents = [job.document() for job in rest[:limit]]
    return {
        "jobs": [{key: each[key] for key in each if key != "result"} for each in documents],
        "next": rest[limit - 1].id if rest[limit:] else None,
    }


@routes.get("/jobs/<job>", "viewer", shapes.JOB)
def get_job(job: str) -> Document:
    """A job. Once it is `done` it has a `result`, as the route that started it describes."""
    return service().jobs.find(job).document()


@routes.post("/jobs/<job>/stop", "editor", shapes.JOB, writes=False)
def stop_job(job: str) -> Document:
    """Stop a job early, and keep its best so far. One that is still waiting is cancelled.

    It takes an admin to stop another user's.
    """
    found, store = service().jobs.find(job), acting()
    user = store.accounts.find(store.services.author)
    if not (user and (user.name == found.author or user.may("admin"))):
        raise Forbidden(f"Only {found.author}, who started it, or an admin may stop that job.")
    found.stop()
    return found.document()
