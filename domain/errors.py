"""Errors whose message is written for the user."""


class LinewrightError(Exception):
    """The base of every error that Linewright raises on purpose."""


class RefusedError(LinewrightError):
    """The request is invalid or cannot be met. Nothing was stored."""
