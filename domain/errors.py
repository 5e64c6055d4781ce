"""Errors whose message is written for the user."""

from .hints import Hint, Message


class LinewrightError(Exception):
    """The base of every error that Linewright raises on purpose."""

    def __init__(self, *parts: str | Hint) -> None:
        self.message = Message(*parts)
        super().__init__(str(self.message))


class RefusedError(LinewrightError):
    """The request is invalid or cannot be met. Nothing was stored."""
