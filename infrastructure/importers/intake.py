"""From a file or an example to a stored product."""

from collections.abc import Iterator
from contextlib import suppress
from importlib.resources import files
from pathlib import Path, PurePath
from typing import NamedTuple

from attrs import evolve

from ...application.editing.proposal import Outcome
from ...application.errors import StoreError
from ...application.history.recording import check_product_name, free_name
from ...application.store import Store
from ...domain.commands.base import Decision
from ...domain.commands.importing import ImportTasks, UpdateTasks
from ...domain.errors import RefusedError
from ...domain.events import describe_facts
from ...domain.events import evolve as fold
from ...domain.hints import Message, Option
from ...domain.model.precedence import unordered_warning
from ...domain.model.product import Product
from . import ImportOptions, LayoutError, Reading, Upload, read_product
from .sources import file_name


class Example(NamedTuple):
    file: str
    cycle: str | None
    about: str


EXAMPLES = {
    "vehicle": Example(
        "vehicle.csv", "4.00", "The 148-task utility vehicle of J. J. Bartholdi's 1992 paper."
    ),
    "trike": Example(
        "trike.json", None, "An invented cargo trike, with names, parts and two-person tasks."
    ),
    "mowers": Example(
        "mowers.json", None, "Three invented lawn mowers, with two options, built on one line."
    ),
    "shirt": Example(
        "shirt.json", None, "An invented sewing line, with machines and parallel positions."
    ),
}
TEMPLATE_EXAMPLE = "Example: set frame on stand"
"""The name of the task that the blank workbook comes with."""


class PendingImport(NamedTuple):
    """A file that has been read and checked against its product. Nothing is stored yet."""

    store: Store
    name: str
    reading: Reading
    command: ImportTasks | UpdateTasks
    decision: Decision
    """What the import would change, and which tasks it would remove."""
    revision: int | None
    """The revision that `decision` was made on; None for a new product."""

    @property
    def is_update(self) -> bool:
        return isinstance(self.command, UpdateTasks)

    @property
    def warnings(self) -> list[str]:
        """What should stand out from the notes."""
        marked = [note for note in self.reading.notes if note.startswith("Warning")]
        return [*marked, *self.decision.notices]

    @property
    def differences(self) -> list[str]:
        return describe_facts(self.decision.events, self.reading.product.unit)

    def commit(self, *, reason: str | None = None, dry_run: bool = False) -> Outcome:
        from .memory import memory_of

        return self.store.load(
            self.name,
            self.command,
            files=self.reading.files,
            reading=memory_of(self.reading.layout),
            notes=(*self.reading.notes, *self.decision.notices),
            reason=reason,
            expected=self.revision,
            dry_run=dry_run,
        )


def prepare_import(
    store: Store,
    source: Path | Upload,
    options: ImportOptions = ImportOptions(),
    *,
    product: str | None = None,
    update: bool = False,
) -> PendingImport:
    """The product is named after the file, unless `product` names it."""
    from ...application.history.imports import imports_in_effect
    from .memory import has_choices, read_again

    file, names = file_name(source), store.products()
    name = product or PurePath(file).stem.replace("@", "-").strip() or "product"
    if update and name not in names:
        name = store.product(product).name
    name = check_product_name(name)
    head = store.product(name).state() if name in names else None
    current = head.product if head else Product()
    options = evolve(options, stored=current)
    imports = imports_in_effect(store.services.journal, name, head.revision) if head else ()
    reading = (
        read_again(source, options, name, imports) if update else read_product(source, options)
    )
    command = (UpdateTasks if update else ImportTasks)(reading.product, reading.given, file)
    try:
        decision = command.decide(current)
    except RefusedError as error:
        raise LayoutError(error.message, reading.layout) if reading.layout else error from None
    result = fold(current, decision.events) if current.tasks else reading.product
    warnings = list(_warnings(result))
    if not decision.events and has_choices(options):
        warnings.append(
            "Warning: with no differences nothing is stored, so the remembered reading stays."
        )
    if not (head or product) and (earlier := _earlier_edition(store, reading.product)):
        warning = Message(
            f"Warning: most of these tasks are in {earlier} already, and this makes a second "
            f"product. To revise {earlier}, import with ",
            Option("update"),
            ".",
        )
        warnings.append(warning)
    reading = evolve(reading, notes=(*reading.notes, *warnings))
    revision = head.revision if head else None
    return PendingImport(store, name, reading, command, decision, revision)


def import_example(store: Store, example: str, name: str | None = None) -> tuple[str, Outcome]:
    """Import an example under a name that is still free, and return that name."""
    file, cycle, _ = EXAMPLES[example]
    name = free_name(name or example, store.products())
    source = Upload(file, (files("linewright.infrastructure") / "examples" / file).read_bytes())
    return name, prepare_import(store, source, ImportOptions(cycle=cycle), product=name).commit()


def _warnings(product: Product) -> Iterator[str]:
    yield from unordered_warning(product)
    for task in product.tasks.values():
        if task.name == TEMPLATE_EXAMPLE:
            yield f"Warning: task {task.id} is the template's example. Type over it, or delete it."


def _earlier_edition(store: Store, new: Product) -> str | None:
    """A stored product that looks like an earlier edition of this one."""
    for name in store.products():
        with suppress(StoreError):
            old = store.product(name).state().product.tasks
            same = sum(task in old and old[task].time == new.tasks[task].time for task in new.tasks)
            # A revision changes few times, while unrelated lists share ids but seldom times.
            if same > 0.7 * max(len(old), len(new.tasks)):
                return name
    return None
