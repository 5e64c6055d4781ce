"""Reading a JSON list of edits."""

import json
from collections import Counter
from decimal import Decimal
from typing import IO

from ...domain.commands.base import Command
from ...domain.commands.table import find_edit, name_edit, spell_json
from ...domain.errors import RefusedError

MAX_EDITS = 10_000
"""Each is decided on the whole product, so an import is the quicker way to change more."""
MAX_LIST_BYTES = 500 * MAX_EDITS

_EXAMPLE = '{"edit": "EditTask", "task": "79", "time": "3.10"}'


class _Members(dict[str, object]):
    """A JSON object, with the keys that it gave more than once."""

    def __init__(self, pairs: list[tuple[str, object]]) -> None:
        super().__init__(pairs)
        self.repeated = [key for key, times in Counter(k for k, _ in pairs).items() if times > 1]


def read_edits(file: IO[bytes], name: str) -> list[Command]:
    """The file may be in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    return read_commands(parse_json(file.read(MAX_LIST_BYTES + 1), name), name)


def read_commands(items: object, name: str) -> list[Command]:
    """From what `parse_json` gave."""
    if not isinstance(items, list):
        raise RefusedError(
            f"{name} holds {spell_json(items)}, not a list of edits such as [{_EXAMPLE}]."
        )
    if len(items) > MAX_EDITS:
        raise _too_long(name)
    return [_command(number, item) for number, item in enumerate(items, 1)]


def repeated_keys(value: object) -> list[str]:
    """Of an object that `parse_json` gave."""
    return value.repeated if isinstance(value, _Members) else []


def parse_json(data: bytes, name: str) -> object:
    """With its numbers exact."""
    if len(data) > MAX_LIST_BYTES:
        raise _too_long(name)
    try:
        return json.loads(data, object_pairs_hook=_Members, parse_float=Decimal)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        fault = f"is not valid {error.encoding.upper()} at line {line}. Save it as UTF-8"
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        fault = f"is not JSON: {error.msg} ({where})" if error.doc.strip() else "is empty"
    except (ValueError, ArithmeticError):
        fault = "holds a number that is far too long"
    except RecursionError:
        fault = "is nested far too deeply to be a list of edits"
    raise RefusedError(f"{name} {fault}.")


def _command(number: int, item: object) -> Command:
    label = name_edit(number)
    try:
        if not isinstance(item, _Members):
            raise RefusedError(f"It is {spell_json(item)}, not an object such as {_EXAMPLE}.")
        if item.repeated:
            raise RefusedError(f"It gives {spell_json(item.repeated[0])} more than once.")
        if not isinstance(name := item.pop("edit", None), str):
            raise RefusedError(f"It needs 'edit', with the edit's name, as in {_EXAMPLE}.")
        edit = find_edit(name)
        label = name_edit(number, name)
        return edit.build(item)
    except RefusedError as error:
        raise RefusedError(f"{label}: ", error.message) from None


def _too_long(name: str) -> RefusedError:
    return RefusedError(
        f"{name} is too long: a list holds up to {MAX_EDITS:,} edits, in up to "
        f"{MAX_LIST_BYTES // 10**6} MB. Split it, or import the revised tasks as an update."
    )
