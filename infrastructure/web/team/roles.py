"""The least role for each route of the workbench. A route that is not here is served to nobody.

Whatever archives a product or changes its need for reasons is checked again as it is recorded.
"""

from ....domain.history.accounts import Role

_ENDPOINTS: dict[Role | None, str] = {
    None: "static chart_styles login.page login.enter login.leave",
    "viewer": """
        start.page line.page product.page launch.page history.page history.compare history.verify
        line.obstacles line.moves merging.conflicts
        releases.page polling.poll polling.news account.page account.password
        downloads.report downloads.product_file downloads.log_file downloads.template
    """,
    "editor": """
        start.new start.example importing.preview importing.commit
        edits.edit edits.settings edits.apply grid.cells
        searching.optimize searching.level searching.stop
        searching.alternatives searching.advise searching.choose
        revisions.undo revisions.redo revisions.restore
        revisions.save_version revisions.fork merging.merge merging.revert
    """,
    "approver": "releases.approve releases.release",
    "admin": """
        users.page users.add users.role users.password users.disable users.enable
        users.create_token users.revoke_token
    """,
}
LEAST_ROLES = {name: role for role, names in _ENDPOINTS.items() for name in names.split()}
"""By endpoint. With None, it needs no login."""

POLLED = ("polling.poll", "polling.news")
"""An open page asks for these by itself, so they keep no login alive."""
SLOW = (
    *("launch.page", "history.verify", "importing.commit", "edits.apply"),
    *("downloads.report", "downloads.product_file", "downloads.log_file", "merging.conflicts"),
)
"""These can take seconds, so only a few are answered at once. An import's preview is not among
them, since a page asks for another at each click, without waiting for the last."""
