"""The `linewright` command."""

from importlib import import_module
from typing import Any

import click

from ..domain.errors import LinewrightError
from ..infrastructure.wiring import DEFAULT_STORE
from .options import example
from .session import Session
from .terminal import notice, prepare_streams
from .wording import word

# Area → module → its commands. A module is imported only when one of its commands is wanted.
AREAS = {
    "Start": {"demo": "demo", "products": "new products product", "files": "import template"},
    "Product": {"tasks": "task part link chain unlink stats", "models": "model", "apply": "apply"},
    "Line": {"line": "line limit lock unlock group apart fixture plan", "floor": "cap equipment"},
    "Balance": {
        "balance": "balance station",
        "optimize": "optimize alternatives level solve sweep",
        "advise": "advise",
    },
    "Launch": {"launch": "sequence simulate peaks"},
    "History": {
        "history": "undo redo restore revert log blame",
        "versions": "version",
        "comparing": "diff compare",
        "forks": "fork merge",
        "audit": "verify query backup migrate",
    },
    "Team": {"users": "user token"},
    "Output": {"output": "export report", "serving": "serve"},
}
_MODULES = {
    name: module
    for modules in AREAS.values()
    for module, names in modules.items()
    for name in names.split()
}


class Linewright(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        module = import_module(f".commands.{_MODULES[cmd_name]}", __package__)
        commands = (each for each in vars(module).values() if isinstance(each, click.Command))
        return next(each for each in commands if each.name == cmd_name)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in _MODULES and not ctx.resilient_parsing:
            from difflib import get_close_matches

            if near := get_close_matches(args[0], _MODULES, 1):
                ctx.fail(f"No such command {args[0]!r}. Did you mean {near[0]!r}?")
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for area, modules in AREAS.items():
            commands = [self.get_command(ctx, name) for name in " ".join(modules.values()).split()]
            with formatter.section(area):
                formatter.write_dl(
                    [(f"{each.name:9}", each.get_short_help_str(65)) for each in commands if each]
                )

    def main(self, *args: Any, **kwargs: Any) -> Any:
        prepare_streams()
        # On Windows, click would expand `*`, `~` and `%NAME%` in a user's text.
        kwargs["windows_expand_args"] = False
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.NoSuchOption as error:
            if any(error.option_name in option.opts for option in self.params):
                ctx.fail(
                    f"{error.option_name} goes before the command, straight after `linewright`."
                )
            raise
        except BrokenPipeError:
            raise  # click ends quietly when a pager or `head` has read enough.
        except (LinewrightError, OSError) as error:
            notice(f"Error: {word(error.message) if isinstance(error, LinewrightError) else error}")
            raise click.exceptions.Exit(1) from error


@click.group(
    cls=Linewright,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=example("demo", "solve tasks.csv --cycle 90s"),
)
@click.option(
    "--store",
    envvar="LINEWRIGHT_STORE",
    default=DEFAULT_STORE,
    metavar="PATH|URL",
    help="The store: a file (default linewright.db) or postgresql://… [env: LINEWRIGHT_STORE]",
)
@click.option(
    "--product",
    envvar="LINEWRIGHT_PRODUCT",
    metavar="NAME",
    help="Needed when the store has several. [env: LINEWRIGHT_PRODUCT]",
)
@click.option(
    "--author",
    envvar="LINEWRIGHT_AUTHOR",
    metavar="NAME",
    help="Who is editing; by default the login name. [env: LINEWRIGHT_AUTHOR]",
)
@click.version_option(package_name="linewright", prog_name="Linewright")
@click.pass_context
def main(ctx: click.Context, store: str, product: str | None, author: str | None) -> None:
    """Balance one- and two-sided assembly lines, with unlimited undo and an auditable history.

    \b
    station   where one worker stands: 3, or 3-L and 3-R on a two-sided line
    position  where the product is for one cycle: 3-L and 3-R share position 3
    location  a fixed place on the floor, which matters only to fixtures
    """
    ctx.obj = session = Session(store, product, author)
    ctx.call_on_close(session.close)
