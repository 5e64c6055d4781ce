"""Checking a history from its first change to its last."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...domain.errors import RefusedError
from ...domain.events import Event, evolve
from ...domain.hints import Message, Remedy
from ...domain.history.accounts import AccountChange
from ...domain.history.change import Change
from ...domain.model.product import Product
from ...domain.projection.balance import balance
from ..errors import DamagedError, StoreError, UnreachableError
from ..ports import Journal, Services
from .timeline import Timeline, check_link


class Fault(NamedTuple):
    revision: int
    message: str


class Verification(NamedTuple):
    product: str
    revisions: int
    """How many were found intact, counting from the first."""
    digest: str
    """Of the last intact revision."""
    snapshots: int
    versions: int
    matched: int | None
    """The revision that has the digest asked for."""
    faults: tuple[Fault, ...]
    """A damaged revision comes first."""
    approvals: tuple[Change, ...] = ()
    """Those whose signatures hold."""


class Audit(NamedTuple):
    products: tuple[Verification, ...]
    faults: tuple[str, ...]
    """Faults that belong to no one revision."""
    accounts: Sequence[AccountChange] = ()
    """The accounts' history, if it is intact."""
    unknown_digest: str | None = None
    """The digest asked for, if no revision has it."""

    @property
    def ok(self) -> bool:
        return self.intact and not self.unknown_digest

    @property
    def intact(self) -> bool:
        """Whether what is stored holds together, whatever became of the digest asked for."""
        return not self.store_faults and not any(product.faults for product in self.products)

    @property
    def store_faults(self) -> tuple[str, ...]:
        """`faults`, less the one that tells of an unknown digest."""
        return self.faults[:-1] if self.unknown_digest else self.faults


def verify_store(services: Services, names: list[str] | None, digest: str | None) -> Audit:
    if digest is not None and not re.fullmatch("[0-9a-f]{12,64}", digest := digest.strip().lower()):
        raise RefusedError(f"{digest!r} is not a digest: give 12 to 64 of its hexadecimal digits.")
    journal = services.journal
    faults = journal.check()
    products = tuple(_verify(journal, name, digest) for name in names or journal.products())
    # After the products, so that it holds every key that they were signed with.
    accounts: Sequence[AccountChange] = ()
    try:
        accounts = journal.accounts().changes()
    except UnreachableError:
        raise
    except StoreError as error:
        faults.append(error.message)
    products = tuple(_with_signatures(services, each, accounts) for each in products)
    if not (products or accounts):
        faults.append("The store holds no changes: all were removed, or its first was cut short.")
    is_found = any(product.matched for product in products) or any(
        entry.digest.startswith(digest or "") for entry in accounts
    )
    if digest and not is_found:
        faults.append(
            f"No intact revision has the digest {digest}: the history was cut off or rewritten, "
            "or the digest belongs to another product or store."
        )
    return Audit(products, tuple(faults), accounts, None if is_found else digest)


def _with_signatures(
    services: Services, found: Verification, accounts: Sequence[AccountChange]
) -> Verification:
    timeline, faults = Timeline(services.journal, found.product), list(found.faults)
    signed: dict[int, Change] = {}
    for revision in timeline.revisions("approval", "release"):
        if revision > found.revisions:
            break
        change = timeline.change(revision)
        if approval := change.approval:
            from .approvals import approval_fault

            if fault := approval_fault(timeline, change, accounts, services.keyring()):
                what = f"The approval of version {approval.version} in revision {revision}"
                faults.append(Fault(revision, f"{what} {fault}."))
            else:
                signed[revision] = change
        elif (release := change.release) and release.approval is not None:
            given = signed[release.approval].approval if release.approval in signed else None
            if not given or given[:2] != release[:2]:
                message = f"The release in revision {revision} rests on no valid approval."
                faults.append(Fault(revision, message))
    return found._replace(faults=tuple(faults), approvals=tuple(signed.values()))


def _verify(journal: Journal, name: str, digest: str | None) -> Verification:
    # Snapshots are listed before the head is read: one saved in between is no sign of a cut.
    unchecked = set(journal.snapshot_revisions(name))
    head = journal.head(name)
    product, intact, previous = Product(), 0, ""
    snapshots = versions = 0
    matched = None
    faults: list[Fault] = []
    pending: list[Event] = []
    try:
        for change in journal.changes(name, 1, head):
            check_link(change, previous)
            pending += change.events
            if change.version or change.revision in unchecked:
                product, pending = evolve(product, pending), []
            if change.version:
                versions += 1
                _check_version(journal, change, product)
            if change.origin:
                faults += _origin_faults(journal, change)
            if change.revision in unchecked:
                snapshots += 1
                faults += _snapshot_faults(journal, change, product)
            if digest and change.digest.startswith(digest):
                matched = change.revision
            intact, previous = change.revision, change.digest
    except DamagedError as error:
        faults.insert(0, Fault(error.revision, f"Revision {error.revision} {error.fault}."))
    if (beyond := max(unchecked, default=0)) > head:
        message = (
            f"The history ends at revision {head}, but a snapshot shows that it reached {beyond}."
        )
        faults.append(Fault(head + 1, message))
    return Verification(name, intact, previous, snapshots, versions, matched, tuple(faults))


def _check_version(journal: Journal, change: Change, product: Product) -> None:
    assert change.version
    if change.version.revision != change.revision - 1:
        product = Timeline(journal, change.product).state(change.version.revision).product
    if tuple(balance(product).assignments.values()) != change.version.assignments:
        fault = f"records a balance for version {change.version.name} that its state does not give"
        raise DamagedError(change.product, change.revision, fault)


def _origin_faults(journal: Journal, change: Change) -> list[Fault]:
    assert change.origin
    name, revision, digest = change.origin
    try:
        if Timeline(journal, name).change(revision).digest == digest:
            return []
    except DamagedError:
        pass
    message = (
        f"Revision {change.revision} was taken from revision {revision} of {name}, which is now "
        "missing or different."
    )
    return [Fault(change.revision, message)]


def _snapshot_faults(journal: Journal, change: Change, product: Product) -> list[Fault]:
    snapshot = next(journal.snapshots(change.product, change.revision))
    if (snapshot.digest, snapshot.product) == (change.digest, product):
        return []
    message = Message(
        f"The snapshot at revision {change.revision} is damaged. It is only a cache and no data is "
        "lost: ",
        Remedy.BACK_UP(),
        ".",
    )
    return [Fault(change.revision, message)]
