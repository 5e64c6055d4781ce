"""The line's settings, as their form shows them."""

from ...domain.model.amounts import spell_share
from ...domain.model.product import Product
from ...domain.model.times import Unit, parse_time, spell_time


def shown_settings(product: Product) -> dict[str, str]:
    """By argument of `SetLine`."""
    return {
        "sides": str(product.sides),
        "unit": product.unit or "",
        "floor": str(product.floor or ""),
        "parallel": "on" if product.parallel else "off",
        "peak": spell_share(product.peak) if product.peak != 1 else "",
        "demand": str(product.demand or ""),
        "available": _spell_shift(product.available, product.unit) if product.available else "",
        "uptime": spell_share(product.uptime) if product.uptime != 1 else "",
        "worker_worth": str(product.worker_worth or ""),
    }


def _spell_shift(ticks: int, own: Unit | None) -> str:
    """In the largest unit that holds it exactly: 7.5 h, but 440 min."""
    units: tuple[Unit, ...] = ("h", "min", "s") if own else ()
    spelled = (spell_time(ticks, unit) for unit in units)
    return next(
        (text for text in spelled if parse_time(text, own) == ticks), spell_time(ticks, own)
    )
