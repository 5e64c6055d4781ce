"""Taking in a product that was read from a file, for the first time or again.

`given` says what the file and its options state, so that an update leaves the rest alone:

- of the tasks: `ids` (not just row numbers), and the words of `model.fields.GIVEN`;
- of the product: `unit`, `precedences`;
- of the line: `line sides`, `cycle`, `stations`, `models`, `station_names`, and the `attribute` of
  each setting and each kind of constraint.
"""

from collections.abc import Collection, Iterator, Sequence

from attrs import evolve, frozen

from ..constraints.base import Constraint
from ..constraints.registry import LISTED_TYPES, constraints_of, with_constraints, without_tasks
from ..errors import RefusedError
from ..events import differences
from ..events import evolve as fold
from ..hints import Message, Option, Remedy
from ..model.fields import GIVEN
from ..model.precedence import nearest_kept
from ..model.product import Arc, Product
from ..model.settings import SETTINGS
from ..model.task import Task
from ..model.times import TICKS
from ..wording import count, listing, name_tasks
from .base import Decision
from .line import SetLine
from .update_notices import is_critical, kept_details, losses, spell_arcs, tally

_LINE_FACTS = *SETTINGS, "models", "station_names"


@frozen
class ImportTasks:
    """Fills a product that has no tasks. Settings that the file leaves open stay as they are."""

    product: Product
    given: frozenset[str]
    source: str

    def decide(self, product: Product) -> Decision:
        if product.tasks:
            raise RefusedError(
                f"The product already has {count(len(product.tasks), 'task')}. Use ",
                Option("update"),
                " to apply the file's differences, or ",
                Remedy.IMPORT_AS_ANOTHER(),
                ".",
            )
        wanted = self.product.in_place_of(product)
        if product.cycle and "cycle" not in self.given:
            _check_units_agree(product, wanted)
            wanted = evolve(wanted, cycle=product.cycle)
        if product.sides == 2 and not {"line sides", "stations"} & self.given:
            wanted = evolve(wanted, sides=2)
        unstated = (each for each in constraints_of(product) if each.attribute not in self.given)
        if kept := [each for each in unstated if each.suits(wanted)]:
            if any(term.holds == "time" for each in kept for term in each.terms):
                _check_units_agree(product, wanted)
            wanted = with_constraints(wanted, [*constraints_of(wanted), *kept])
        unstated_names = [name for name in _LINE_FACTS if name not in self.given]
        if kept_facts := {n: v for n in unstated_names if (v := getattr(product, n)) != _blank(n)}:
            if "available" in kept_facts:
                _check_units_agree(product, wanted)
            if product.sides != wanted.sides:
                kept_facts.pop("station_names", None)
            wanted = evolve(wanted, **kept_facts)
        summary = f"Import {count(len(wanted.tasks), 'task')} from {self.source}"
        return Decision(summary, differences(product, wanted), "exact")


@frozen
class UpdateTasks:
    """Applies what a re-edited file changes. The list, the plan and the constraints stay."""

    product: Product
    given: frozenset[str]
    source: str

    def decide(self, product: Product) -> Decision:
        if not product.tasks:
            return ImportTasks(self.product, self.given, self.source).decide(product)
        _check_units_agree(product, self.product)
        self._check_scale(product)
        renumbered = self._check_ids(product)
        wanted, notices = self._with_line(self._with_tasks(product))
        events = differences(product, wanted)
        lost = [*losses(product, wanted, events)]
        notices = [*lost, *renumbered, *notices, *self._kept(wanted)]
        notices += kept_details(wanted, self.product, self.given)
        if "precedences" not in self.given and (
            bridges := wanted.precedences - product.precedences
        ):
            notices.append(
                f"The order that removed tasks implied is kept: added {spell_arcs(bridges)}."
            )
        critical = bool(renumbered or lost) or any(map(is_critical, events))
        summary = f"Update from {self.source}: {tally(product, wanted, events)}"
        return Decision(summary, events, notices=notices, critical=critical)

    def _with_tasks(self, stored: Product) -> Product:
        read = self.product
        removed = stored.tasks.keys() - read.tasks.keys()
        rest = without_tasks(stored, removed)
        fields = [name for name, word in GIVEN.items() if word in self.given]

        def updated(task: Task) -> Task:
            old = stored.tasks.get(task.id, task)
            return evolve(old, **{name: getattr(task, name) for name in fields})

        # The file's network replaces the stored one whole. A blend of the two could loop.
        arcs = read.precedences
        if "precedences" not in self.given:
            arcs = rest.precedences | _bridges(stored, rest.tasks)
        # New tasks take the file's stations only while those still are the plan.
        same_plan = rest.homes and all(read.homes.get(t) == at for t, at in rest.homes.items())
        added = {task: at for task, at in read.homes.items() if task not in stored.tasks}
        return evolve(
            rest,
            tasks={task.id: updated(task) for task in read.tasks.values()},
            order=merged_order(rest.order, read.order),
            precedences=arcs,
            homes={**rest.homes, **added} if same_plan else rest.homes,
        )

    def _with_line(self, product: Product) -> tuple[Product, Sequence[str]]:
        read = self.product
        if "cycle" in self.given:
            product = evolve(product, cycle=read.cycle)
        settings = ("floor", "most_equipment", *(name for name in SETTINGS if name != "manual"))
        product = evolve(product, **{n: getattr(read, n) for n in settings if n in self.given})
        if "models" in self.given:
            product = evolve(product, models=read.models)
        if "fixture_names" in self.given:
            names = {at: name for at, name in read.fixture_names.items() if at in product.fixtures}
            product = evolve(product, fixture_names=names)
        sides = read.sides if "line sides" in self.given else product.sides
        if "station_names" in self.given and read.sides == sides:
            product = evolve(product, station_names=read.station_names)
        if "line sides" not in self.given:
            return product, ()
        decision = SetLine(sides=sides).decide(product)
        return fold(product, decision.events), decision.notices

    def _kept(self, wanted: Product) -> Iterator[str]:
        """Say where the file states something that an update does not take over."""
        read = self.product
        otherwise = Message(". Or, to take the whole file, ", Remedy.IMPORT_AS_ANOTHER(), ".")
        for kind in LISTED_TYPES:
            if kind.attribute in self.given and (difference := _difference(kind, read, wanted)):
                yield Message(
                    f"Not applied, as an update keeps the product's {kind.plural}: {difference}. ",
                    Remedy.EDIT_CONSTRAINTS(kind.kind),
                    otherwise,
                )
        moved = [task for task in read.order if read.homes.get(task) != wanted.homes.get(task)]
        if "stations" in self.given and moved:
            yield Message(
                "Not applied, as an update keeps the product's plan: the file's stations differ "
                f"for {name_tasks(moved)}. ",
                Remedy.EDIT_PLAN(),
                otherwise,
            )
        if read.unit != wanted.unit:
            yield f"The file's times are in {read.unit}. The product still shows {wanted.unit}."
        if read.sides > wanted.sides:
            yield Message("The file gives sides, but the line has one. ", Remedy.SET_SIDES())

    def _check_scale(self, stored: Product) -> None:
        """Refuse times that state no unit and are plainly in another one."""
        if "unit" in self.given or stored.unit is None:
            return
        pairs = [
            (task.time, self.product.tasks[task.id].time)
            for task in stored.tasks.values()
            if task.time and task.id in self.product.tasks
        ]
        for unit in filter(None, TICKS.keys() - {self.product.unit}):
            factor = TICKS[unit] / TICKS[self.product.unit]
            alike = sum(abs(new * factor / old - 1) < 0.1 for old, new in pairs)
            if alike > max(len(pairs) / 2, 1):
                raise RefusedError(
                    f"{self.source} states no unit. The product's is {stored.unit}, but the file's "
                    f"times look like {unit}. Say which with ",
                    Option("unit"),
                    ".",
                )

    def _check_ids(self, stored: Product) -> list[str]:
        """Refuse ids that no longer mean the same tasks, or warn if the user wrote them."""
        read = self.product
        if stored.tasks.keys().isdisjoint(read.tasks):
            raise RefusedError(
                f"{self.source} has none of the product's task ids. Check its id column with ",
                Option("dry_run"),
                ", or ",
                Remedy.IMPORT_AS_ANOTHER(),
                ".",
            )
        shifted = _renamed_to_others(stored, read)
        if "ids" in self.given:
            warning = (
                f"The names of {name_tasks(shifted)} belonged to other ids. If rows were "
                "renumbered, locks and stations stay with the ids, not with the names."
            )
            return [warning] if shifted else []
        if not shifted and len(read.tasks) != len(stored.tasks):
            shared = [(stored.tasks[t], read.tasks[t]) for t in read.order if t in stored.tasks]
            named = "names" in self.given and all(old.name for old, _ in shared)
            shifted = [a.id for a, b in shared if (a.name != b.name if named else a.time != b.time)]
        if shifted:
            raise RefusedError(
                f"{self.source} has no id column, and rows seem to have been inserted, removed or "
                f"moved: row numbers no longer match {name_tasks(shifted)}. Add an id column with ",
                Remedy.LIST_IDS(),
                ".",
            )
        return []


def merged_order(order: Sequence[str], other: Sequence[str]) -> tuple[str, ...]:
    """`order`, with each item that only `other` has after the one that it follows there."""
    following: dict[str | None, list[str]] = {None: [], **{item: [item] for item in order}}
    anchor = None
    for item in other:
        if item in following:
            anchor = item
        else:
            following[anchor].append(item)
    return tuple(item for each in (None, *order) for item in following[each])


def _difference(kind: type[Constraint], read: Product, kept: Product) -> str:
    """What the file says of one kind of constraint, and the product does not. Empty if nothing."""
    theirs, ours = ({each.key: each for each in kind.of(product)} for product in (read, kept))
    other = [each.name(read) for key, each in theirs.items() if ours.get(key) != each]
    absent = [each.name(kept) for key, each in ours.items() if key not in theirs]
    clauses = (("gives", other), ("lacks", absent))
    return "; ".join(f"the file {verb} {listing(names)}" for verb, names in clauses if names)


def _blank(name: str) -> object:
    return getattr(Product(), name)


def _check_units_agree(stored: Product, read: Product) -> None:
    if stored.unit and not read.unit:
        raise RefusedError(
            f"The product's times are in {stored.unit}, and the file states no unit. Give it with ",
            Option("unit"),
            ".",
        )
    if read.unit and not stored.unit:
        raise RefusedError(
            f"The file's times are in {read.unit}, and the product's have no unit. "
            "State theirs first, ",
            Remedy.SET_UNIT(),
            ".",
        )


def _renamed_to_others(stored: Product, read: Product) -> list[str]:
    """The file's tasks that bear a name which another id has lost."""
    lost = {
        task.name
        for task in stored.tasks.values()
        if task.name and (task.id not in read.tasks or read.tasks[task.id].name != task.name)
    }
    return [
        task.id
        for task in map(read.tasks.__getitem__, read.order)
        if task.name in lost
        and (task.id not in stored.tasks or stored.tasks[task.id].name != task.name)
    ]


def _bridges(stored: Product, kept: Collection[str]) -> set[Arc]:
    """The precedences between remaining tasks that ran through removed ones."""
    return {
        (before, after)
        for before, first in stored.precedences
        if before in kept and first not in kept
        for after in nearest_kept(stored.successors, first, kept)
    }
