"""The cells of a row that hold the models' times, read as an import reads them."""

from collections.abc import Collection, Mapping

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.model.task import Task
from ...importers.tables.models import by_model

SKIPS = "0"


def skipped(texts: Mapping[str, str], keys: Collection[str], task: Task | None) -> list[str]:
    """Of the models' `keys`, those whose pasted cells are blank and mean that it skips the task.

    Some model does every task, so a row in which all are blank goes by its time.
    """
    blank = [key for key in keys if texts.get(key) == ""]
    if not blank or len(blank) < len(keys):
        return blank
    if task and (task.times or not texts.get("time")):
        raise RefusedError(
            "No model has a time here. Write each model's time, or 0 where it skips the task."
        )
    return []


def model_time(task: Task, model: str) -> int:
    return task.times.get(model, task.time)


def with_usual_time(task: Task, models: Collection[str]) -> Task:
    """Its own time becomes the one that most of its models have."""
    return evolve(task, **by_model({m: model_time(task, m) for m in models}, models))


def without_repeats(task: Task, models: Collection[str]) -> Task:
    """Of these models, those that take the task's own time go on following it."""
    times = {m: time for m, time in task.times.items() if m not in models or time != task.time}
    return evolve(task, times=times)
