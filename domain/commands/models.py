"""Adding and removing models, and changing their mix."""

from collections.abc import Mapping

from attrs import evolve, frozen

from ..errors import RefusedError
from ..events import describe, differences
from ..model.amounts import NumberInput, parse_amount, spell_amount
from ..model.product import MAX_MODELS, Product
from ..text import check_label
from ..wording import name_tasks
from .arguments import by_model, with_entry
from .base import Decision


@frozen
class AddModel:
    """Add a model. It takes each task's usual time until the task is given another for it."""

    name: str
    demand: NumberInput

    def decide(self, product: Product) -> Decision:
        name, demand = _new_name(product, self.name), parse_amount(self.demand, "demand")
        if len(product.models) >= MAX_MODELS:
            raise RefusedError(f"A product has at most {MAX_MODELS} models.")
        events = differences(product, evolve(product, models={**product.models, name: demand}))
        return Decision(f"Add model {name} (demand {spell_amount(demand)})", events)


@frozen
class EditModel:
    """Change a model's demand, or `rename` it."""

    name: str
    demand: NumberInput | None = None
    rename: str | None = None

    def decide(self, product: Product) -> Decision:
        name = product.model(self.name)
        if self.rename is None or self.rename.strip() == name:
            return SetMix({} if self.demand is None else {name: self.demand}).decide(product)
        rest = _without(product, name)
        new = _new_name(rest, self.rename)
        demand = parse_amount(
            product.models[name] if self.demand is None else self.demand, "demand"
        )
        tasks = {
            task.id: evolve(task, times={**rest.tasks[task.id].times, new: task.times[name]})
            for task in product.tasks.values()
            if name in task.times
        }
        wanted = evolve(rest, models={**rest.models, new: demand}, tasks={**rest.tasks, **tasks})
        return Decision(f"Rename model {name} to {new}", differences(product, wanted))


@frozen
class SetMix:
    """Change the demands of several models at once. The others keep theirs."""

    demands: Mapping[str, NumberInput]

    def decide(self, product: Product) -> Decision:
        given = by_model(product, self.demands)
        demands = {model: parse_amount(demand, "demand") for model, demand in given.items()}
        events = differences(product, evolve(product, models={**product.models, **demands}))
        return Decision("; ".join(describe(events, product.unit)), events)


@frozen
class RemoveModel:
    """Remove a model, and the times that tasks have for it."""

    name: str

    def decide(self, product: Product) -> Decision:
        name = product.model(self.name)
        timed = [task for task in product.order if name in product.tasks[task].times]
        notices = [f"Removes its own times for {name_tasks(timed)}."] if timed else []
        events = differences(product, _without(product, name))
        return Decision(f"Remove model {name}", events, notices=notices, critical=bool(timed))


def _new_name(product: Product, text: str) -> str:
    name = check_label(text, "model's name")
    if taken := [each for each in product.models if each.casefold() == name.casefold()]:
        raise RefusedError(f"Model {taken[0]} already exists. Edit it, or choose another name.")
    return name


def _without(product: Product, name: str) -> Product:
    tasks = {
        task.id: evolve(task, times=with_entry(task.times, name, None))
        for task in product.tasks.values()
        if name in task.times
    }
    models = with_entry(product.models, name, None)
    return evolve(product, models=models, tasks={**product.tasks, **tasks})
