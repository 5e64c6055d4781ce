"""Versions, with their approvals and releases."""

from ...application.history.instants import spell_instant
from ...application.workspace import Workspace
from ..terminal import notice, say, say_table


def show_versions(workspace: Workspace, at: str | None) -> None:
    rows = []
    for saved, version in workspace.versions(at):
        line, standing = workspace.balance(version.revision), workspace.standing([version.name])
        size = line.stations, line.workers if line.copies else None
        when = spell_instant(saved.time), saved.who, saved.reason
        rows.append((version.name, version.revision, *size, standing and standing.word, *when))
    if not rows:
        notice("There are no versions. `version save NAME` makes one.")
        return
    header = "Version", "Revision", "Stations", "Workers", "Standing", "Saved", "By", "Why"
    say_table(header, rows, " >>>")
    if approvals := workspace.approvals():
        say()
        signed = ((a.version, spell_instant(by.time), by.author, a.meaning) for by, a in approvals)
        say_table(("Version", "Approved", "By", "Meaning"), signed)
    if releases := workspace.releases():
        say()
        dated = (
            (each.version, *map(spell_instant, (each.start, by.time)), by.who, by.reason)
            for by, each in releases
        )
        say_table(("Version", "In force from", "Released", "By", "Why"), dated)
