"""What an edit did."""

from collections.abc import Callable

from ...application.editing.proposal import Outcome
from ...domain.events import describe_facts
from ...domain.history.change import Change
from ...domain.model.station import Station
from ...domain.projection.balance import Move
from ...domain.wording import count
from ...infrastructure.documents.changes import outcome_document
from ..terminal import notice, one_line, say, say_json
from ..wording import word
from .balance import remedies_for, too_long

# Each keeps its list within one screen of a terminal.
_DETAILS_SHOWN = 20
_MOVES_SHOWN = 12
_PROBLEMS_SHOWN = 10


def show_outcome(outcome: Outcome, as_json: bool = False, *, details: bool = False) -> None:
    """`details` is for a change whose summary cannot tell all that it does."""
    if as_json:
        say_json(outcome_document(outcome))
    elif outcome.changes:
        for change in outcome.changes:
            revision = "Would be revision" if outcome.dry_run else "Revision"
            say(f"{revision} {change.revision}: {one_line(change.summary)}", bold=True)
            if details:
                show_differences(change)
        is_record = outcome.changes[-1].kind in ("approval", "release")
        if (outcome.before.product.cycle or outcome.after.product.cycle) and not is_record:
            _show_effect(outcome)
    else:
        say(f"Nothing to change. Still at revision {outcome.revision}.")
    if outcome.dry_run and not as_json:
        say("Dry run. Nothing was stored.")
    for text in outcome.messages:
        notice(text)
    if outcome.changes and outcome.after.product.tasks:
        _warn_of_problems(outcome)


def show_differences(change: Change, write: Callable[[str], None] = say) -> None:
    """What a change does to the tasks and the constraints."""
    details = describe_facts(change.events, change.unit)
    for words in details[:_DETAILS_SHOWN]:
        write(f"  {one_line(words)}")
    if len(details) > _DETAILS_SHOWN:
        write(f"  and {len(details) - _DETAILS_SHOWN} more")


def routes(moves: tuple[Move, ...], label: Callable[[Station], str] = str) -> list[str]:
    """One line for each pair of stations that tasks move between."""
    tasks: dict[str, list[str]] = {}
    for task, old, new in sorted(moves, key=lambda move: move[1:]):
        tasks.setdefault(f"{label(old)} → {label(new)}", []).append(task)
    return [f"  {route}: {', '.join(ids)}" for route, ids in tasks.items()]


def _show_effect(outcome: Outcome) -> None:
    moves = outcome.moves
    moved = f"{count(len(moves), 'task')} moved:" if moves else "No task moved."
    before, after = outcome.before, outcome.after
    size = "Workers" if before.copies or after.copies else "Stations"
    say(f"{size} {before.workers} → {after.workers}. {moved}")
    lines = routes(moves, after.product.label)
    # `diff` cannot show a move from a station that only an imported file gave.
    if len(lines) > _MOVES_SHOWN + 1 and outcome.before.assignments and not outcome.dry_run:
        earlier = outcome.changes[0].revision - 1
        lines[_MOVES_SHOWN:] = [f"  … `diff {earlier} {outcome.revision}` lists them all."]
    if lines:
        say("\n".join(lines))


def _warn_of_problems(outcome: Outcome) -> None:
    problems = outcome.after.problems
    for problem in problems[:_PROBLEMS_SHOWN]:
        notice(f"Problem: {word(problem.message)}")
    if len(problems) > _PROBLEMS_SHOWN:
        notice(
            f"… {'--json' if outcome.dry_run else '`balance`'} lists all {len(problems)} problems."
        )
    known = set(too_long(outcome.before))
    if long := [task for task in too_long(outcome.after) if task not in known]:
        notice(remedies_for(long[0]))
