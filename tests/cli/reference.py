"""The command reference, made from the code: python -m tests.cli.reference"""

from inspect import cleandoc

import click

from linewright.cli.main import AREAS, main
from tests.builders import ROOT

PAGE = ROOT / "docs" / "commands.md"
INTRODUCTION = """\
# Commands

<!-- Made by `python -m tests.cli.reference`. -->

`linewright COMMAND --help` prints the same. [Scripting](scripting.md) has REFs, exit statuses and
JSON keys.
"""
SHARED = ("--at", "--json", "--reason", "--yes", "--dry-run")


def commands(command=main, path=()):
    """Every command and group, with the words that call it."""
    yield path, command
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), (*path, name))


def examples(command):
    return [line.strip() for line in command.epilog.splitlines() if "linewright" in line]


def options_of(command):
    return [each for each in command.params if isinstance(each, click.Option)]


def table(command, options):
    records = (option.get_help_record(click.Context(command)) for option in options)
    rows = [f"| `{flags}` | {text} |" for flags, text in (escaped(record) for record in records)]
    return ["| Option | Meaning |", "|---|---|", *rows, ""] if rows else []


def escaped(record):
    return [" ".join(text.split()).replace("|", "\\|") for text in record]


def section(path, command):
    usage = [*path, *command.collect_usage_pieces(click.Context(command))[1:]]
    shared = [each.opts[-1] for each in options_of(command) if each.opts[-1] in SHARED]
    lines = [f"### `{' '.join(usage)}`", ""]
    for paragraph in cleandoc(command.help).split("\n\n"):
        lines += [f"```text{paragraph[1:]}\n```" if paragraph[0] == "\b" else paragraph, ""]
    lines += table(command, [each for each in options_of(command) if each.opts[-1] not in SHARED])
    if shared:
        lines += [f"Also takes {', '.join(f'`{flag}`' for flag in shared)}.", ""]
    return [*lines, "```sh", *examples(command), "```", ""]


def render():
    leaves = {path: each for path, each in commands() if not isinstance(each, click.Group)}
    shared = {o.opts[-1]: o for each in leaves.values() for o in options_of(each)}
    lines = [INTRODUCTION, "## Before the command", "", *table(main, options_of(main))]
    lines += ["## Shared options", "", *table(main, [shared[flag] for flag in SHARED])]
    for area, modules in AREAS.items():
        lines += [f"## {area}", ""]
        names = " ".join(modules.values()).split()
        for path, command in leaves.items():
            if path[0] in names:
                lines += section(path, command)
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")
