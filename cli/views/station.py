"""One station in full."""

from collections.abc import Mapping

from ...domain.model.amounts import spell_amount, spell_share
from ...domain.model.product import Product
from ...domain.projection.balance import Balance
from ...domain.projection.schedule import Schedule, Step, mean_quantities, model_schedules
from ...domain.wording import listing, name_tasks
from ..terminal import one_line, say, say_table

_MODELS_ACROSS, _TASKS_ACROSS = 4, 8
"""As many columns as fit in 80. With more models, each gets a row."""


def show_schedule(title: str, schedule: Schedule, line: Balance) -> None:
    product, station = line.product, schedule.station
    name = f"{product.label(station)} ({station})" if station in product.station_names else station
    limit = ""
    if schedule.limit is not None:
        limit = f", limit {product.spell(schedule.limit * schedule.copies)}"
    say(f"Station {name} of {title}", bold=True)
    say(
        f"{'Mean work' if product.varies else 'Work'} {product.spell(schedule.work)}, "
        f"utilisation {schedule.utilisation:.1%}, waiting {product.spell(schedule.waiting)}{limit}"
    )
    if not schedule.steps:
        say("It has no tasks, so no worker.")
        return
    _show_needs(schedule, product)
    say()
    if product.varies:
        _show_models(schedule, model_schedules(line, station), product)
    else:
        _show_steps(schedule, product)
    if schedule.parts:
        means = mean_quantities(product, schedule.tasks) if product.varies else {}
        parts = (
            (f"{part.quantity:f}", (means and f"{float(means[part.key]):,.2f}") or "", *part.key)
            for part in schedule.parts
        )
        say()
        say_table(("Quantity", "Mean", "Part", "Stock number"), parts, ">>")


def _show_needs(schedule: Schedule, product: Product) -> None:
    window = (product.cycle or 0) * schedule.copies
    if schedule.copies > 1:
        say(f"{schedule.copies} copies take units in turn, with {product.spell(window)} for each.")
    if product.varies:
        say(f"Any unit must be done within {product.spell(product.mix.deadline(window))}.")
    if kinds := [f"{kind} for {name_tasks(ids)}" for kind, ids in schedule.equipment.items()]:
        say(one_line(f"Needs {'; '.join(kinds)}."))
    for name, most in sorted(product.caps.items()):
        total = spell_amount(schedule.total(name))
        say(one_line(f"The sum of {name} is {total}, and its cap is {spell_amount(most)}."))


def _show_steps(schedule: Schedule, product: Product) -> None:
    rows = (
        (
            step.task.id,
            step.task.name,
            product.format(step.wait) if step.wait else "",
            *map(product.format, (step.start, step.finish, step.time)),
            _note(step, product),
        )
        for step in schedule.steps
    )
    say_table(("Task", "Name", "Wait", "Start", "Finish", "Time", "Note"), rows, "  >>>>")


def _show_models(schedule: Schedule, models: Mapping[str, Schedule], product: Product) -> None:
    """A dash is a step that the model skips."""
    ids = [task.id for task in schedule.tasks]
    cells = {}
    for name, own in models.items():
        times = {step.task.id: product.format(step.time) for step in own.steps}
        totals = map(product.format, (own.work, own.finish))
        cells[name or "Time"] = [*(times.get(task, "–") for task in ids), *totals]
    across = cells if len(cells) <= _MODELS_ACROSS else {}
    rows = [
        (s.task.id, s.task.name, product.format(product.load(s.task)), _note(s, product))
        for s in schedule.steps
    ]
    if across:
        rows += [("Work", "", product.format(schedule.work), ""), ("Done at", "", "", "")]
    say_table(
        ("Task", "Name", *across, "Mean", "Note"),
        (
            (*row[:2], *(own[at] for own in across.values()), *row[2:])
            for at, row in enumerate(rows)
        ),
        "  " + ">" * (len(across) + 1),
    )
    headings = [] if across else [*ids, "Work", "Done at"]
    for first in range(0, len(headings), _TASKS_ACROSS):
        part = slice(first, first + _TASKS_ACROSS)
        say()
        by_model = ((name, *own[part]) for name, own in cells.items())
        say_table(("Model", *headings[part]), by_model, " " + ">" * _TASKS_ACROSS)


def _note(step: Step, product: Product) -> str:
    task = step.task
    notes = [
        f"option on {spell_share(task.rate)}" if task.rate != 1 else "",
        "with the opposite worker" if task.side == "B" and product.sides == 2 else "",
        f"after {listing(step.after)} on the other side" if step.after else "",
        "locked" if task.id in product.locks else "",
    ]
    return "; ".join(filter(None, notes))
