"""Ways to write a value as JSON and read it back, from which `format.py` is built.

cattrs does this job, but importing it and compiling its hooks would add about an eighth to the time
of an everyday command.
"""

from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from attrs import Factory, fields, has


class Codec(NamedTuple):
    write: Callable[[Any], Any]
    read: Callable[[Any], Any]
    """Raises on whatever it does not know."""
    later: bool = False


TEXT = Codec(lambda text: text, str)
WHOLE = Codec(lambda number: number, int)
DECIMAL = Codec("{:f}".format, Decimal)
FLAG = Codec(bool, {True: True, False: False}.__getitem__)
TEXT_OR_DECIMAL = Codec(
    lambda value: value if isinstance(value, str) else [f"{value:f}"],
    lambda value: value if isinstance(value, str) else Decimal(*value),
)
"""A number stands alone in an array, so that it keeps its digits and is not taken for text."""
MOMENT = Codec(datetime.isoformat, datetime.fromisoformat)


def choice(*words: str) -> Codec:
    known = {word: word for word in words}.__getitem__
    return Codec(known, known)


def optional(codec: Codec) -> Codec:
    write, read, _ = codec
    return Codec(
        lambda value: None if value is None else write(value),
        lambda value: None if value is None else read(value),
    )


def many(codec: Codec) -> Codec:
    """A tuple, as an array."""
    write, read, _ = codec
    return Codec(lambda values: list(map(write, values)), lambda values: tuple(map(read, values)))


def named(codec: Codec) -> Codec:
    """A mapping with text for keys, as an object."""
    write, read, _ = codec
    return Codec(
        lambda values: {name: write(values[name]) for name in sorted(values)},
        lambda values: {name: read(value) for name, value in values.items()},
    )


def later(codec: Codec) -> Codec:
    """For a field that joins a released `Record`: it is left out while it has its default."""
    return codec._replace(later=True)


class Record:
    """A class and its stored fields, in order. A value's other fields must have their defaults."""

    def __init__(self, kind: Any, /, **stored: Codec) -> None:
        self.kind, self.stored = kind, stored
        self._readers = {name: codec.read for name, codec in stored.items()}
        self._writers = [(name, codec.write) for name, codec in stored.items() if not codec.later]
        defaults = {f.name: f.default for f in fields(kind)} if has(kind) else kind._field_defaults
        self._omitted = {
            name: default.factory() if type(default) is Factory else default
            for name, default in defaults.items()
            if name not in stored or stored[name].later
        }

    def write(self, value: Any) -> dict[str, Any]:
        content = {name: write(getattr(value, name)) for name, write in self._writers}
        for name, default in self._omitted.items():
            if getattr(value, name) != default:
                if name not in self.stored:
                    kind = self.kind.__name__
                    raise TypeError(f"The stored format has no place for {kind}.{name}.")
                content[name] = self.stored[name].write(getattr(value, name))
        return content

    def read(self, content: dict[str, Any]) -> Any:
        """In place, which is the faster way."""
        for name, value in content.items():
            content[name] = self._readers[name](value)
        return self.kind(**content)

    def as_object(self) -> Codec:
        return Codec(self.write, self.read)

    def as_array(self) -> Codec:
        """The values without their names. `later` fields follow them, in one object."""
        names = [name for name, codec in self.stored.items() if not codec.later]

        def write(value: Any) -> list[Any]:
            content = self.write(value)
            values = [content.pop(name) for name in names]
            return [*values, content] if content else values

        def read(values: list[Any]) -> Any:
            content = values.pop() if len(values) > len(names) else {}
            content.update(zip(names, values, strict=True))
            return self.read(content)

        return Codec(write, read)
