"""Options that many commands share, so that they are spelled and behave alike."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeAlias

import click

from ..application.editing.proposal import Outcome
from ..domain.projection.balance import Balance
from ..domain.wording import listing
from .session import Session, pass_session
from .views.outcome import show_outcome

Callback: TypeAlias = Callable[..., Any]

task_argument = click.argument("task", metavar="ID")
tasks_argument = click.argument("tasks", metavar="ID...", nargs=-1, required=True)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
at_option = click.option(
    "--at",
    metavar="REF",
    help="A revision, a version, or a date or time (UTC with no offset). PRODUCT@ may go first.",
)


def or_none(_: click.Context, __: click.Parameter, text: str) -> str | None:
    """The callback of a value that the word `none` takes away."""
    return None if text.lower() == "none" else text


def pairs(_: click.Context, option: click.Parameter, texts: Sequence[str]) -> dict[str, str] | None:
    """The callback of NAME=VALUE, given any number of times."""
    found: dict[str, str] = {}
    for text in texts:
        name, sign, value = text.partition("=")
        if not sign:
            raise click.BadParameter(f"{text!r} has no =. Write it as {option.metavar}")
        if found.setdefault(name, value) != value:
            raise click.BadParameter(f"{name!r} is given twice.")
    return found or None


def exit_on_problems(line: Balance) -> None:
    if line.problems:
        raise click.exceptions.Exit(3)


def example(*commands: str) -> str:
    """A command's epilog."""
    return "\b\nExample:\n" + "\n".join(f"  linewright {command}" for command in commands)


def combine(*decorators: Callable[[Callback], Callback]) -> Callable[[Callback], Callback]:
    def decorate(callback: Callback) -> Callback:
        for decorator in reversed(decorators):
            callback = decorator(callback)
        return callback

    return decorate


def gathered(
    name: str, kind: Callable[..., object], *options: str
) -> Callable[[Callback], Callback]:
    """Hands a command those options as one argument, built by `kind`."""

    def decorate(callback: Callback) -> Callback:
        @wraps(callback)
        def run(*session: Session, **given: Any) -> Any:
            value = kind(**{each: given.pop(each) for each in options if each in given})
            return callback(*session, **given, **{name: value})

        return run

    return decorate


def _session_flag(*names: str, help: str) -> Callable[[Callback], Callback]:
    """A flag that sets an attribute of the session, so that no command can overlook it."""

    def note(ctx: click.Context, flag: click.Parameter, value: bool) -> None:
        setattr(ctx.obj, str(flag.name), value)

    return click.option(*names, is_flag=True, expose_value=False, callback=note, help=help)


read_options = combine(at_option, json_option, pass_session)
write_options = combine(
    click.option("-m", "--reason", metavar="REASON", help="Why, for the history."),
    _session_flag(
        "-y",
        "--yes",
        "assume_yes",
        help="Do not ask before deleting, or changing a time or precedence.",
    ),
    _session_flag("--dry-run", help="Show the outcome, and store nothing."),
    json_option,
    pass_session,
)


def writes(use_case: Callable[..., Outcome]) -> Callback:
    """For a command that takes the session and `reason`, and returns the outcome to print."""

    @wraps(use_case)
    def run(session: Session, as_json: bool, **arguments: Any) -> None:
        show_outcome(use_case(session, **arguments), as_json)

    return write_options(run)


def edits(name: str, *, needs_option: bool = False) -> Callable[[Callback], Callback]:
    """For a command that makes the edit of that name in the table.

    Its parameters are named as the edit's arguments, and its function holds only the help.
    """

    def apply(session: Session, reason: str | None, **given: object) -> Outcome:
        from ..domain.commands.table import EDITS

        optional = [each.name for each in EDITS[name].arguments if not each.is_required]
        if needs_option and all(given[each] is None for each in optional):
            options = click.get_current_context().command.params
            flags = listing(each.opts[0] for each in options if each.name in optional)
            raise click.UsageError(f"Give at least one of {flags}.")
        return session.workspace().apply(EDITS[name].build(given), reason=reason)

    return lambda described: writes(wraps(described)(apply))
