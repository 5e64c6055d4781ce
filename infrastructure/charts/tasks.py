"""A task, as every chart draws it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from ...domain.constraints.registry import constraints_by_task
from ...domain.model.amounts import spell_share
from ...domain.model.product import Product
from ...domain.model.task import SIDE_NAMES, Task
from ...domain.text import isolate
from ...domain.wording import listing
from .caching import once_each, remembered
from .changes import SIGN_SIZE, TaskChange, change_signs
from .lens import Lens
from .lettering import FONT_SIZE, fit, text_width, wrap
from .svg import Way, element, rect, text

# A pixel more than the type, so that as many lines as possible fit in a box.
LINE_HEIGHT = 12
SMALL = 9
"""The smallest type that is still legible in print."""
# What a label gives up so that it does not run into the mark of a lock or a problem.
_MARK_WIDTH = 10
_constraints = once_each(constraints_by_task)


class Frame(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class _Lettering(NamedTuple):
    size: int
    pitch: int
    slack: int
    """The pixels by which its lines may be taller than the box."""
    is_turned: bool
    ease: float
    """What a letter is worth, against one in the usual type."""


_LETTERINGS = (
    _Lettering(FONT_SIZE, LINE_HEIGHT, 0, False, 1),
    _Lettering(SMALL, SMALL + 1, 2, False, 0.8),
    _Lettering(SMALL, SMALL + 1, 2, True, 0.45),
)


def task_box(lens: Lens, task: Task, box: Frame, way: Way, detail: str = "") -> Markup:
    """It holds as much of the id and the name as it can. Time runs through it in this `way`."""
    product, (x, y, width, height) = lens.product, box
    states = ["problem"] * (task.id in lens.troubled) + ["locked"] * (task.id in product.locks)
    marked = bool(states) and height >= 9 and width >= text_width(task.id) + _MARK_WIDTH + 4
    inset = _MARK_WIDTH if marked else 0
    kind, room = side_class(product, task), box
    bands: Sequence[Markup] = ()
    signs = Markup()
    if lens.colouring:
        kind, (bands, room) = "coloured", _bands(lens, task, box, way, inset)
    elif lens.changes:
        # The tasks that stay as they were give up their sides' colours, so that the rest stand out.
        kinds = list(lens.changes.get(task.id, ()))
        kind, (signs, room) = " ".join(kinds) or "unchanged", _signs(kinds, box)
    return element(
        "g",
        task_title(product, task, detail, *lens.remarks(task)),
        *bands,
        # A task that takes no time is still there to be seen and picked up.
        rect(x, y, max(width, 1.5), max(height, 1.5), "box"),
        state_mark(x + 3, y + height / 2, states[0]) if marked else "",
        signs,
        *_label(task, x + inset, room.y, room.width - inset, room.height),
        class_=" ".join(["task", kind, *states]),
        data_task=task.id,
    )


def _bands(
    lens: Lens, task: Task, box: Frame, way: Way, inset: float
) -> tuple[list[Markup], Frame]:
    """A lettered band for each of the task's categories, and the room left for its label."""
    assert lens.colouring
    (x, y, width, height), (right, down) = box, way
    beside = width >= text_width(task.id, SMALL) + inset + _MARK_WIDTH + 1
    parts, done = [], 0.0
    for category, share in lens.colouring.split(task).items():
        if right:
            band = Frame(x + done * width, y, share * width, height)
            letter = band.x + band.width - 4.5, y + height - 5
        else:
            top = y + height * (done if down > 0 else 1 - done - share)
            band = Frame(x, top, width, share * height)
            letter = x + width - 5.5, top + band.height / 2
        parts.append(rect(*band, f"band {category.style}"))
        if min(band.width, band.height) >= SMALL - 2 and (right or beside):
            parts.append(text(*letter, category.letter, "letter middle"))
        done += share
    if beside:
        return parts, box._replace(width=width - _MARK_WIDTH + 2)
    return parts, box._replace(height=height - SMALL) if right else box


def _signs(kinds: Sequence[TaskChange], box: Frame) -> tuple[Markup, Frame]:
    """Those that fit, and the room left for the label. A thinner box has only its outline."""
    x, y, width, height = box
    if not kinds or min(height + 2, width / len(kinds)) < SIGN_SIZE:
        return Markup(), box
    if height >= 2 * SIGN_SIZE + LINE_HEIGHT:
        room = Frame(x, y + SIGN_SIZE, width, height - SIGN_SIZE)
        return change_signs(kinds, x + width - 2, y + SIGN_SIZE / 2 + 2), room
    room = box._replace(width=width - SIGN_SIZE * len(kinds) - 1)
    return change_signs(kinds, x + width - 2, y + height / 2), room


def task_title(product: Product, task: Task, *details: str) -> Markup:
    facts = [f"{isolate(task.id)} {isolate(task.name)}".strip()]
    facts += _times(product, task) if product.varies else [product.spell(task.time)]
    if product.sides == 2:
        facts.append("both sides" if task.side == "B" else f"{SIDE_NAMES[task.side]} side")
    if task.needs:
        facts.append(f"needs {listing(map(isolate, task.needs))}")
    facts += [*details, *_constraints(product).get(task.id, ())]
    return _title(" · ".join(filter(None, facts)))


@remembered
def _title(words: str) -> Markup:
    return element("title", words)


def _times(product: Product, task: Task) -> Iterator[str]:
    times = product.mix.times(task)
    if (least := min(times)) == (most := max(times)):
        yield product.spell(most)
    else:
        yield f"{product.numeral(least)} to {product.spell(most)} by model"
    if task.rate != 1:
        yield f"on {spell_share(task.rate)} of units"
    if least != most or task.rate != 1:
        yield f"mean {product.spell(product.load(task))}"


def side_class(product: Product, task: Task) -> str:
    if task.side == "B":
        return "both"
    return "sided" if product.sides == 2 and task.side != "E" else "either"


def state_mark(x: float, y: float, state: str) -> Markup:
    """A padlock or an exclamation mark, so that no state is told by colour alone."""
    if state == "problem":
        return text(x + 2, y, "!", "strong")
    padlock = "h1v-1.5a2.5 2.5 0 0 1 5 0v1.5h1v4.5h-7zm2.2 0h2.6v-1.5a1.3 1.3 0 0 0 -2.6 0z"
    return element("path", d=f"M{x:.1f} {y - 0.5:.1f}{padlock}", class_="mark")


@remembered
def _label(task: Task, x: float, y: float, width: float, height: float) -> Sequence[Markup]:
    """Of the ways to set it, the easiest to read, unless another holds much more of the name."""
    middle, centre = x + width / 2, y + height / 2
    best, most = None, 0.0
    for lettering in _LETTERINGS:
        if lettering.is_turned and height < width:
            break
        along, across = (height, width) if lettering.is_turned else (width, height)
        lines = _lines(
            task, along, int((across + lettering.slack) // lettering.pitch), lettering.size
        )
        if (worth := len("".join(lines).removesuffix("…")) * lettering.ease) > most:
            best, most = (lettering, lines), worth
        if lines and not (task.name and (lines[-1].endswith("…") or lines == [task.id])):
            break
    if best is None:
        cut = fit(task.id, width - 4, SMALL) if height >= SMALL else ""
        return [text(middle, centre, isolate(cut), "small middle")]
    (size, pitch, _, is_turned, _), lines = best
    first = _named(task, lines[0], "strong" if size > SMALL or task.name else None)
    top, classes = centre - (len(lines) - 1) * pitch / 2, "small " * (size == SMALL) + "middle"
    rows = [first, *(isolate(each, task.name) for each in lines[1:])]
    drawn = [text(middle, top + row * pitch, words, classes) for row, words in enumerate(rows)]
    turned = f"rotate(-90 {middle:.1f} {centre:.1f})"
    return [element("g", *drawn, transform=turned)] if is_turned else drawn


def _lines(task: Task, length: float, most: int, size: int) -> list[str]:
    """The whole id, and what fits of the name; or nothing."""
    if not most or text_width(task.id, size) > length - (1 if size == SMALL else 4):
        return []
    lines = wrap(f"{task.id} {task.name}", length - 4, most, size)
    if lines and lines[0].startswith(task.id):
        return lines
    has_more = task.name and text_width(f"{task.id} …", size) <= length - 4
    return [f"{task.id} …" if has_more else task.id]


def _named(task: Task, label: str = "", classes: str | None = None) -> Markup:
    """The whole id, and as much of the name as `label` has after it."""
    name = label[len(task.id) :].lstrip() if label.startswith(task.id) else ""
    rest = f" {isolate(name, task.name)}" if name else ""
    return element("tspan", isolate(task.id), class_=classes) + rest
