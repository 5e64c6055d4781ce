"""The workbench and the API for several people, as docs/server.md describes them."""

from .address import Address, check_address
from .server import TeamServer

__all__ = ["Address", "TeamServer", "check_address"]
