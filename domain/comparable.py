"""Equality and repr for the many small attrs classes that every command loads."""

from typing import ClassVar


class Comparable:
    """For subclasses made with `@frozen(eq=False, repr=False)`.

    attrs compiles those methods anew for each class, and for all the events and constraints that
    would add a tenth to the time of an everyday command.
    """

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self._content()))})"

    def _content(self) -> tuple[object, ...]:
        return tuple([getattr(self, name) for name in self.__match_args__])
