"""Writing a product and its balance in each export format."""

from collections.abc import Mapping

from ....domain.balance import Balance
from ....domain.errors import RefusedError
from ..reading import Export, Format
from .json_writer import write_json
from .text_writers import write_alb, write_csv


def write(balance: Balance, format: Format, provenance: Mapping[str, str | int]) -> Export:
    if format == "json":
        return write_json(balance, provenance)
    if format == "xlsx":
        from .xlsx_writer import write_xlsx

        return write_xlsx(balance, provenance)
    if format == "csv":
        return write_csv(balance)
    if format == "alb":
        return write_alb(balance.product)
    raise RefusedError(f"{format!r} is not a format. There are json, csv, xlsx and alb.")
