"""Users, versions and audits as JSON."""

from collections.abc import Callable

from ...application.facets.base import Reference
from ...application.history.verification import Audit
from ...application.workspace import Workspace
from ...domain.history.accounts import AccountChange, User, fingerprint
from ...domain.history.change import Approval, Change, Release, Version
from . import Document, instant, state_document
from .balance import figures_document


def user_document(user: User) -> Document:
    return {
        "name": user.name,
        "role": user.role,
        "disabled": user.disabled,
        "fingerprint": user.fingerprint,
        "tokens": [{"id": token, "label": label} for token, label in user.tokens.items()],
    }


def account_change_document(change: AccountChange) -> Document:
    return {
        "revision": change.revision,
        "time": change.time and instant(change.time),
        "author": change.author,
        "authenticated": change.authenticated,
        "action": change.action,
        "user": change.user,
        "role": change.role,
        "fingerprint": change.key and fingerprint(change.key),
        "summary": change.summary,
        "digest": change.digest,
    }


def approval_document(change: Change, approval: Approval) -> Document:
    """`revision` and `digest` are the version's."""
    return {
        "version": approval.version,
        "revision": approval.revision,
        "digest": approval.digest,
        "approver": change.author,
        "time": instant(change.time),
        "meaning": approval.meaning,
        "fingerprint": fingerprint(approval.key),
        "signature": approval.signature,
    }


def release_document(change: Change, release: Release) -> Document:
    return {
        "version": release.version,
        "revision": release.revision,
        "from": instant(release.start),
        "approved": release.approval is not None,
        "author": change.author,
        "authenticated": change.authenticated,
        "time": instant(change.time),
        "reason": change.reason,
    }


def version_documents(workspace: Workspace, at: Reference = None) -> list[Document]:
    return [*map(version_describer(workspace), workspace.versions(at))]


def version_describer(workspace: Workspace) -> Callable[[tuple[Change, Version]], Document]:
    approvals, releases = workspace.approvals(), workspace.releases()

    def describe(pair: tuple[Change, Version]) -> Document:
        saved, name, state = pair[0], pair[1].name, workspace.state(pair[1].revision)
        standing = workspace.standing([name])
        return (
            {"name": name, "time": instant(saved.time), "author": saved.author}
            | {"authenticated": saved.authenticated, "reason": saved.reason}
            | state_document(state)
            | figures_document(state.balance)
            | {
                "standing": standing and standing.word,
                "approvals": [approval_document(*it) for it in approvals if it[1].version == name],
                "releases": [release_document(*it) for it in releases if it[1].version == name],
            }
        )

    return describe


def audit_document(audit: Audit) -> Document:
    return {
        "ok": audit.ok,
        "faults": list(audit.faults),
        "products": [
            each._asdict()
            | {"faults": [fault._asdict() for fault in each.faults]}
            | {
                "approvals": [
                    approval_document(c, c.approval) for c in each.approvals if c.approval
                ]
            }
            for each in audit.products
        ],
        "keys": [account_change_document(entry) for entry in audit.accounts if entry.key],
    }
