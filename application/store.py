"""A store of products, and the use cases that span or create them."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Self

from ..domain.commands.base import Command, Decision
from ..domain.errors import RefusedError
from ..domain.hints import Remedy
from ..domain.history.change import SourceFile
from ..domain.model.product import Product
from ..domain.model.times import TimeInput
from ..domain.projection.balance import Balance, balance
from ..domain.solving.goal import Budget
from ..domain.wording import listing
from .editing.proposal import Outcome, Proposal
from .editing.settling import settle
from .errors import DamagedError
from .facets.base import Reference
from .history.recording import WriteOptions, begin, check_product_name
from .history.references import split_reference
from .history.timeline import State, Timeline
from .ports import FeedPage, Services
from .workspace import Workspace

if TYPE_CHECKING:
    from ..domain.history.diff import Diff
    from .accounts import Accounts
    from .history.verification import Audit
    from .optimizing.comparing import Candidate

MOST_CHANGES = 1000
"""In one page of the feed. Everyday changes then come to under a megabyte."""


class Store:
    """The products in one file or database. `open_store` gives one."""

    def __init__(self, services: Services, *, dry_run: bool = False) -> None:
        """With `dry_run`, every write is one."""
        self.services = services
        self._dry_run = dry_run
        self._timelines: dict[str, Timeline] = {}

    @property
    def accounts(self) -> "Accounts":
        """The users, their roles and their tokens."""
        from .accounts import Accounts

        return Accounts(self.services)

    def acting_as(self, author: str, *, authenticated: bool) -> "Store":
        """The same store, and what it has read, for a server to act for one of its users."""
        return self._with(self.services._replace(author=author, authenticated=authenticated))

    def once(self, key: str, request: bytes, write: Callable[["Store"], Outcome]) -> Outcome:
        """Make one write, through the store that `write` is given, however often this is called.

        `key` is the author's own name for the write, and `request` says what is asked; its hash is
        kept, so leave passwords out. The same key and request give the first outcome again. The
        same key with another request is refused. A refusal or a dry run leaves the key unused.
        """
        from .history.idempotency import write_once

        return write_once(self.services, key, request, lambda keyed: write(self._with(keyed)))

    def changes(self, after: str | None = None, limit: int = 100) -> FeedPage:
        """Every product's changes, oldest first, from the start or from a page's `next`."""
        if not 1 <= limit <= MOST_CHANGES:
            raise RefusedError(f"A page holds from 1 to {MOST_CHANGES} changes, not {limit}.")
        return self.services.journal.feed(after, limit)

    def migrate(self) -> bool:
        """Ready a store of release 1 for `changes` and `once` now, and not at their first use.
        False if there was nothing to do."""
        return self.services.journal.migrate()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the file or the connections. `with` does this too."""
        self.services.journal.close()

    def products(self, *, archived: bool | None = None) -> list[str]:
        """The products' names, sorted: all of them, or just those that are `archived` or not."""
        names = self.services.journal.products()
        return [name for name in names if archived is None or self._is_archived(name) == archived]

    def _is_archived(self, name: str) -> bool:
        try:
            return self.product(name).state().product.archived
        except DamagedError:
            return False

    def product(self, name: str | None = None) -> Workspace:
        """One product. The name can be left out while only one is not archived."""
        if name is None or name not in self._timelines:
            names = self.products()
            if not names:
                raise RefusedError("The store has no products. ", Remedy.CREATE_PRODUCT())
            if name is None and len(names) > 1:
                names = self.products(archived=False) or names
            if name is None and len(names) > 1:
                raise RefusedError(
                    f"The store has several products: {listing(names)}. ", Remedy.CHOOSE_PRODUCT()
                )
            name = names[0] if name is None else name
            if name not in names:
                raise RefusedError(f"There is no product {name!r}. The store has {listing(names)}.")
            self._timelines.setdefault(name, Timeline(self.services.journal, name))
        return Workspace(self.services, self._timelines[name], self.product, dry_run=self._dry_run)

    def product_of(self, at: Reference, otherwise: str | None = None) -> Workspace:
        """The product that a REF names, if it names one."""
        return self.product(split_reference(at)[0] or otherwise)

    def states(self, product: str | None = None, at: Reference = None) -> list[State]:
        """Every product as it is now, unless a product or a point in time is named."""
        if at or product:
            return [self.product_of(at, product).state(at)]
        return [self.product(name).state() for name in self.products()]

    def new(
        self,
        name: str,
        line: Command | None = None,
        *,
        reason: str | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Create a product with no tasks. `line` is usually a `SetLine`."""
        name = check_product_name(name)
        decision = Decision(
            f"Create {name}", line.decide(Product()).events if line else (), "exact"
        )
        proposal = settle(balance(Product()), decision, "new", self.services.optimizer)
        return self._begin(name, proposal._replace(stacks=(0, 0)), reason, dry_run)

    def load(
        self,
        name: str,
        command: Command,
        *,
        files: tuple[SourceFile, ...] = (),
        reading: str = "",
        notes: tuple[str, ...] = (),
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Apply an import as one change, creating the product if it does not exist."""

        def propose(line: Balance) -> Proposal:
            proposal = settle(line, command.decide(line.product), "import", self.services.optimizer)
            return proposal._replace(files=files, reading=reading, notes=notes)

        if name in self.products():
            return self.product(name).load(propose, WriteOptions(reason, expected, dry_run))
        return self._begin(check_product_name(name), propose(balance(Product())), reason, dry_run)

    def diff(self, old: Reference, new: Reference = None, *, product: str | None = None) -> "Diff":
        """How two states differ. `new` defaults to the head of `product`, or else of `old`'s."""
        from ..domain.history.diff import diff

        first = self.product_of(old, product)
        second = self.product_of(new, product or first.name)
        return diff(first.balance(old), second.balance(new))

    def compare(
        self,
        references: Sequence[str | int],
        *,
        product: str | None = None,
        cycle: TimeInput | None = None,
        budget: Budget = Budget(),
    ) -> list["Candidate"]:
        """Several states side by side. With `cycle`, each is optimised afresh at that time."""
        from .optimizing.comparing import compare

        states = {str(at): self.product_of(at, product).state(at) for at in references}
        return compare(states, cycle, budget, self.services.optimizer)

    def verify(self, product: str | None = None, *, digest: str | None = None) -> "Audit":
        """Replay one product, or all. `digest` is one that was written down earlier."""
        from .history.verification import verify_store

        names = [self.product(product).name] if product else None
        return verify_store(self.services, names, digest)

    def _with(self, services: Services) -> "Store":
        other = Store(services, dry_run=self._dry_run)
        other._timelines = self._timelines
        return other

    def _begin(self, name: str, first: Proposal, reason: str | None, dry_run: bool) -> Outcome:
        return begin(
            self.services, name, first, WriteOptions(reason, None, dry_run or self._dry_run)
        )
