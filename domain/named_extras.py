"""How a named tuple that users' programs unpack can gain a field."""

from typing import Any, NoReturn, Self


class NamedExtras(tuple[Any, ...]):
    """Put before a named tuple, it keeps further fields that have a name and no index.

    As with `os.stat_result`, the tuple keeps its length. It equals the plain tuple for as long as
    each of those fields has its default, which is the class attribute of that name.
    """

    def _with_extras(self, **extras: object) -> Self:
        vars(self).update({name: it for name, it in extras.items() if it != getattr(self, name)})
        return self

    def _replace(self, **changes: Any) -> Self:
        fields = super()._asdict()  # type: ignore[misc]
        return type(self)(**fields | vars(self) | changes)

    __replace__ = _replace

    def __eq__(self, other: object) -> bool:
        is_equal = isinstance(other, tuple) and tuple(self) == tuple(other)
        return is_equal and vars(self) == getattr(other, "__dict__", {})

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        extras = "".join(f", {name}={value!r}" for name, value in vars(self).items())
        return f"{super().__repr__()[:-1]}{extras})"

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"A {type(self).__name__} cannot be changed. Use _replace.")
