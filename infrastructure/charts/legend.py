"""The key to the colours and marks that a product's charts use."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TypeAlias

from markupsafe import Markup

from ...domain.constraints.base import Problem
from ...domain.model.product import Product
from ...domain.projection.balance import Balance
from .caching import once_each
from .changes import TaskChange, TaskChanges, change_signs, tally
from .colouring import Category, find_colouring, spell_portion
from .lettering import text_width
from .marks import MOST_SHAPES, arrow, model_range, model_shape
from .stations import hatching
from .svg import WIDTH, chart, element, line, rect, text
from .tasks import side_class, state_mark

_ROW = 20
_Sample: TypeAlias = tuple[Callable[[float, float], Markup], str]
"""What draws its sample, from the left and the middle; and its words."""


def legend(
    product: Product,
    *,
    problems: bool | Sequence[Problem] = False,
    waiting: bool = False,
    constraints: bool = True,
    model: str | None = None,
    colour_by: str | None = None,
    changes: TaskChanges | None = None,
    width: int = WIDTH,
) -> Markup:
    """Without `constraints`, it is for a chart of the product, and has no marks of a line.

    `problems` are the line's; or True, for every kind that it could have.
    """
    if isinstance(problems, bool):
        kinds = {"", *(("overload", "precedence") if product.manual else ())} if problems else set()
    else:
        kinds = {problem.kind for problem in problems}
    model = product.model(model) if model else None
    entries = list(_changes(changes) if changes else _fills(product, model, colour_by))
    states = [
        (
            "coloured locked" if colour_by else "either locked",
            "Locked",
            constraints and bool(product.locks),
        ),
        ("coloured problem" if colour_by else "problem", "Problem", kinds - {"overload"}),
        ("excess", "Overload", "overload" in kinds),
        ("broken", "Broken precedence", "precedence" in kinds),
        ("wait", "Waiting", waiting or ("overload" in kinds and product.sides == 2)),
        ("limit", "Station limit", constraints and not model and any(product.limits.values())),
        ("copies", "Copies, drawn per worker", constraints and _has_copies(product)),
    ]
    entries += [(partial(_sample, kind), label) for kind, label, used in states if used]
    marks = list(_models(product)) if constraints and product.varies and not model else []
    # Colours and models both have names and shares, so they get rows of their own.
    return _key([entries, marks] if colour_by else [entries + marks], width)


def comparison_keys(
    old: Balance, new: Balance, changes: TaskChanges, width: int = WIDTH
) -> dict[str, Markup]:
    """One, with no title, serves both charts, unless they have different models or marks."""
    key = partial(legend, problems=old.problems + new.problems, changes=changes)
    before, after = (key(line.product, width=width) for line in (old, new))
    if before == after:
        return {"": after}
    room = width - 50
    return {"Before": key(old.product, width=room), "After": key(new.product, width=room)}


def model_legend(product: Product, *, width: int = WIDTH) -> Markup:
    """The key to the models' marks alone."""
    return _key([_models(product)], width)


def _key(groups: Iterable[Iterable[_Sample]], width: int) -> Markup:
    content, x, y, right = [], 1.0, _ROW / 2, 1.0
    for group in groups:
        for index, (sample, label) in enumerate(group):
            if x > 1 and (index == 0 or x + 26 + text_width(label) > width):
                x, y = 1.0, y + _ROW
            content += [sample(x, y), text(x + 26, y, label)]
            x += 44 + text_width(label)
            right = max(right, x)
    return chart("legend", "Key", min(right, width), y + _ROW / 2, content)


def _fills(product: Product, model: str | None, colour_by: str | None) -> Iterator[_Sample]:
    if colour_by:
        for category, share in find_colouring(product, colour_by).line_shares(model).items():
            yield partial(_category, category), category.spell(share)
        return
    for kind, label in (
        ("either", "Either side" if product.sides == 2 else "Task"),
        ("sided", "Left or right only"),
        ("both", "Both sides at once"),
    ):
        if kind in _side_classes(product):
            yield partial(_sample, kind), label


def _changes(changes: TaskChanges) -> Iterator[_Sample]:
    for kind, number in tally(changes).items():
        yield partial(_change, kind), f"{number:,} {kind}"
    yield partial(_sample, "unchanged"), "Same station and time"


def _models(product: Product) -> Iterator[_Sample]:
    names = product.mix.names
    if len(names) > MOST_SHAPES:
        yield partial(_sample, "models"), f"Each of {len(names)} models"
        yield partial(_shape, 0), "The longest"
        return
    for index, (name, share) in enumerate(product.mix.shares.items()):
        label = spell_portion(name, share) if name else "With every option"
        yield partial(_shape, index), label


@once_each
def _side_classes(product: Product) -> set[str]:
    return {side_class(product, task) for task in product.tasks.values()}


@once_each
def _has_copies(product: Product) -> bool:
    tasks = product.tasks.values() if product.parallel else ()
    return any(product.mix.copies(task, product.cycle or 1) > 1 for task in tasks)


def _category(category: Category, x: float, y: float) -> Markup:
    return element(
        "g",
        rect(x, y - 7, 20, 14, f"band {category.style}"),
        rect(x, y - 7, 20, 14, "box"),
        text(x + 10, y, category.letter, "letter middle"),
        class_="swatch coloured",
    )


def _change(kind: TaskChange, x: float, y: float) -> Markup:
    box, sign = rect(x, y - 7, 20, 14, "box"), change_signs([kind], x + 14.5, y)
    return element("g", box, sign, class_=f"swatch {kind}")


def _shape(index: int, x: float, y: float) -> Markup:
    return model_shape(index, (x + 16, y))


def _sample(classes: str, x: float, y: float) -> Markup:
    match state := classes.split()[-1]:
        case "wait":
            return hatching(x, y - 6, 20, 12)
        case "limit":
            return line(x, y, x + 20, y, "limit")
        case "excess":
            return rect(x, y - 7, 20, 14, "excess")
        case "broken":
            return arrow((x + 20, y), (x, y))
        case "copies":
            return text(x + 22, y, "×2", "strong end")
        case "models":
            return model_range([(x + step, y) for step in (1, 6, 9, 14, 20)], (1, 0))
    mark = state_mark(x + 6.5, y, state) if state in ("locked", "problem") else ""
    return element("g", rect(x, y - 7, 20, 14, "box"), mark, class_=f"swatch {classes}")
