"""Searches that store nothing. They offer lines as they find them, and the user picks one."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from ...application.editing.proposal import Outcome
from ...domain.commands.arguments import cycle_time
from ...domain.solving.goal import Budget
from ...domain.wording import count, listing
from ..documents import Document
from .asking import dialog_id
from .previews import EditPreview
from .searches import BackgroundSearch
from .shared import shared
from .view import View
from .wording import word

if TYPE_CHECKING:
    from ...application.optimizing.advice import Advice
    from ...application.optimizing.alternatives import Alternative

InquiryKind: TypeAlias = Literal["alternatives", "advise", "edit"]


class Offer(NamedTuple):
    workers: int
    words: str
    store: Callable[[str | None], Outcome]
    """Given a reason."""
    moves: int = 0
    subject: str = ""
    """What stays the same while the offer is improved on."""


class Inquiry(BackgroundSearch):
    def __init__(
        self,
        view: View,
        kind: InquiryKind,
        title: str,
        budget: Budget,
        work: "Callable[[Inquiry, Budget], object]",
    ) -> None:
        super().__init__(view.workspace.state(), budget)
        self.kind, self.title, self._work = kind, title, work
        self.notes: Sequence[str] = ()
        self.typed: dict[str, str | None] = {}
        """What the dialog's fields begin with."""
        self.offers: dict[str, Offer] = {}
        """The best so far, by ticket."""
        self.offered: dict[str, Offer] = {}
        """All that there have been, since a page may still show one that has been bettered."""

    def offer(self, offers: Sequence[Offer]) -> None:
        fresh = {f"{self.id}-{n}": each for n, each in enumerate(offers, len(self.offered))}
        self.offered |= fresh
        self.offers = fresh

    def begin(self, **typed: str | None) -> Document:
        self.typed = typed
        shared().searches.start(self)
        return {"inquiry": dialog_id("offers")}

    def _search(self, budget: Budget) -> Document:
        self._work(self, budget)
        return {}


def current_inquiry(view: View) -> Inquiry | None:
    """The latest, unless the product has changed since."""
    search = shared().searches.latest(view.name)
    is_current = search and search.state.revision == view.state.revision
    return search if is_current and isinstance(search, Inquiry) else None


def inquire_alternatives(view: View, budget: Budget, cycle: str | None) -> Document:
    workspace, product = view.workspace, view.product
    ticks = cycle_time(product, cycle) if cycle else product.cycle
    title = f"Alternatives at {product.spell(ticks)}" if ticks else "Alternatives"

    def work(inquiry: Inquiry, budget: Budget) -> None:
        revision = inquiry.state.revision

        def store(line: "Alternative", reason: str | None) -> Outcome:
            return workspace.choose(line, reason=reason, expected=revision)[0]

        def found(lines: list["Alternative"]) -> None:
            inquiry.offer([_line_offer(each, partial(store, each)) for each in lines])

        workspace.alternatives(budget, cycle=cycle, at=revision, found=found)

    return Inquiry(view, "alternatives", title, budget, work).begin(cycle=cycle)


def inquire_other_ways(view: View, preview: EditPreview, reason: str | None) -> Document:
    """The line that was shown first stays on offer, until another is as good on both counts."""
    from ...application.optimizing.other_ways import find_other_ways, made_by_way_of

    workspace, optimizer = view.workspace, shared().store.services.optimizer
    before, edit, pinned = preview.state.balance, preview.proposal, preview.pinned
    moves = len(edit.after.moves_since(before))
    first = Offer(edit.after.workers, "as first shown", partial(preview.store, workspace), moves)

    def store(line: "Alternative", reason: str | None) -> Outcome:
        other = made_by_way_of(before, edit, pinned, line)
        return preview._replace(proposal=other).store(workspace, reason)

    def found(lines: list["Alternative"]) -> None:
        offers = [_line_offer(each, partial(store, each)) for each in lines]
        if not any(each.workers <= first.workers and each.moves <= moves for each in offers):
            offers = [e for e in offers if e.workers < first.workers or e.moves < moves] + [first]
        inquiry.offer(sorted(offers, key=lambda each: each.workers))

    def work(_: Inquiry, budget: Budget) -> None:
        find_other_ways(before, edit, pinned, budget, optimizer, found)

    inquiry = Inquiry(view, "edit", edit.summary, Budget(), work)
    label, placed = edit.after.product.label, edit.after.assignments
    if held := listing(f"task {task} at {label(placed[task].station)}" for task in pinned):
        inquiry.notes = [f"Every line has {held}."]
    found([])
    return inquiry.begin(reason=reason)


def inquire_advice(view: View, budget: Budget) -> Document:
    workspace = view.workspace

    def work(inquiry: Inquiry, budget: Budget) -> None:
        def found(advice: "Advice") -> None:
            def store(index: int, reason: str | None) -> Outcome:
                return workspace.try_advice(advice, advice.suggestions[index], reason=reason)

            proof = "which is proven" if advice.optimal else "the fewest found"
            inquiry.notes = [
                f"The design as it is needs {count(advice.workers, 'worker')}, {proof}.",
                *map(word, advice.notices),
            ]
            inquiry.offer(
                [
                    Offer(each.workers, each.summary, partial(store, index), subject=each.key)
                    for index, each in enumerate(advice.suggestions)
                ]
            )

        found(workspace.advise(budget, at=inquiry.state.revision, found=found))

    return Inquiry(view, "advise", "What would save a worker?", budget, work).begin()


def _line_offer(line: "Alternative", store: Callable[[str | None], Outcome]) -> Offer:
    words = "proven" if line.optimal else f"lower bound {line.lower_bound}"
    return Offer(line.workers, words, store, line.tasks_moved)
