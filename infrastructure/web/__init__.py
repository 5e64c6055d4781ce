"""The workbench: the line and product editors, in a browser."""

from .server import Workbench

__all__ = ["Workbench"]
