"""What a writer gives back."""

from typing import Literal, NamedTuple, TypeAlias

Format: TypeAlias = Literal["json", "csv", "xlsx", "alb"]


class Export(NamedTuple):
    data: bytes
    notes: tuple[str, ...] = ()
    """What the format leaves out."""
