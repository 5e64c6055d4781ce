"""Asking for a password. It is never an argument, which other users of the computer could read."""

import sys

import click

from .terminal import is_terminal

password_option = click.option(
    "--password-stdin", "from_stdin", is_flag=True, help="Read the password from standard input."
)


def read_password(from_stdin: bool, prompt: str, *, is_new: bool = False) -> str:
    if from_stdin:
        line = sys.stdin.buffer.readline()
        return line.decode("utf-8-sig", "surrogateescape").rstrip("\r\n")
    if not is_terminal(sys.stdin):
        raise click.UsageError("There is no terminal to ask for a password. Use --password-stdin.")
    return str(click.prompt(prompt, hide_input=True, confirmation_prompt=is_new, err=True))
