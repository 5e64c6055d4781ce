"""What a task's time is good for: adding value, being necessary, or nothing."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Literal, TypeAlias, get_args

from ..errors import RefusedError
from ..wording import shorten
from .amounts import WHOLE, NumberInput, parse_amount, spell_amount

ValueClass: TypeAlias = Literal["value-adding", "necessary", "waste"]
Value: TypeAlias = Mapping[ValueClass, Decimal]
"""The proportions in which a time is split, so that they outlast a retiming. Empty if unclassed."""

VALUE_CLASSES: tuple[ValueClass, ...] = get_args(ValueClass)

_SPELLINGS: dict[str, ValueClass] = {
    **{each: each for each in VALUE_CLASSES},
    **dict.fromkeys(("va", "value", "value-added"), "value-adding"),
    **dict.fromkeys(("nnva", "bnva", "incidental"), "necessary"),
    **dict.fromkeys(("nva", "muda"), "waste"),
}


def parse_value(given: str | Mapping[str, NumberInput]) -> Value:
    """A class, such as `waste`; or a split, such as `value-adding=20, waste=4`."""
    if isinstance(given, str):
        if "=" not in given:
            return {} if given.strip().lower() in ("", "none") else {_class(given): WHOLE}
        pairs = [piece.partition("=")[::2] for piece in given.split(",")]
    else:
        pairs = [(word, str(amount)) for word, amount in given.items()]
    split = {_class(word): parse_amount(n.strip().rstrip("%"), "proportion") for word, n in pairs}
    if len(split) < len(pairs):
        raise RefusedError("The split names a class of value twice.")
    used = [each for each in VALUE_CLASSES if split.get(each)]
    return {each: split[each] if used[1:] else WHOLE for each in used}


def spell_value(value: Value) -> str:
    """As `parse_value` reads it."""
    if len(value) < 2:
        return "".join(value)
    return ", ".join(f"{c}={spell_amount(value[c])}" for c in VALUE_CLASSES if c in value)


def value_shares(value: Value) -> dict[ValueClass, float]:
    total = sum(value.values())
    return {each: float(value[each] / total) for each in VALUE_CLASSES if each in value}


def _class(word: str) -> ValueClass:
    if found := _SPELLINGS.get("-".join(word.lower().split())):
        return found
    raise RefusedError(
        f"{shorten(word.strip(), 40)!r} is no class of value. Use value-adding, necessary or "
        "waste, or a split such as value-adding=20,waste=4."
    )
