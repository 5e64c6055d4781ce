"""The settings that formats share: version, unit, cycle time and sides."""

from attrs import evolve

from ...domain.commands.arguments import cycle_time
from ...domain.commands.line import SetLine
from ...domain.constraints.registry import LATEST_FORMAT
from ...domain.errors import RefusedError
from ...domain.events import evolve as fold
from ...domain.hints import Option, Remedy
from ...domain.model.product import Product
from ...domain.model.times import Unit, parse_unit
from .findings import Findings, Place, quote
from .reading import ImportOptions, Reading

_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


def check_version(version: str, source: str) -> int:
    if version not in map(str, range(1, LATEST_FORMAT + 1)):
        raise RefusedError(
            f"{source} has format version {quote(version)}, and this Linewright reads versions 1 "
            f"to {LATEST_FORMAT}. Upgrade Linewright to read it."
        )
    return int(version)


def decimal_mark(options: ImportOptions) -> str | None:
    if not options.decimal:
        return None
    if options.decimal.lower() not in _MARKS:
        raise RefusedError(f"{quote(options.decimal)} is not a decimal mark. Use point or comma.")
    return _MARKS[options.decimal.lower()]


def asked_unit(options: ImportOptions) -> Unit | None:
    return parse_unit(options.unit) if options.unit else None


def settle_unit(stated: Unit | None, options: ImportOptions, findings: Findings) -> Unit | None:
    """The unit of the file's plain numbers."""
    asked = asked_unit(options)
    if stated and asked and asked != stated:
        findings.fault(
            Place(),
            f"The file says that its times are in {stated}, and ",
            Option("unit"),
            f" says {asked}. Correct the file, or leave out ",
            Option("unit"),
            "; ",
            Remedy.CONVERT_UNIT(asked),
            ".",
        )
    return stated or asked or options.stored.unit


def _with_takt(product: Product, given: set[str], findings: Findings, entry: str) -> Product:
    """The cycle time follows from the demand, unless the file states one in `entry`."""
    if not (takt := product.takt) or takt == product.cycle:
        return product
    if not product.cycle:
        given.add("cycle")
        findings.note(f"The cycle time is {product.spell(takt)}, from the demand.")
        return evolve(product, cycle=takt)
    findings.note(
        f"The demand asks for a cycle time of {product.spell(takt, product.cycle)}, but the "
        f"file's {product.spell(product.cycle, takt)} is used. To follow the demand, delete "
        f"{entry} before you import, or afterwards ",
        Remedy.FOLLOW_DEMAND(product.demand),
        ".",
    )
    return product


def with_options(
    reading: Reading, options: ImportOptions, findings: Findings, cycle_entry: str
) -> Reading:
    """`cycle_entry` says where a file of this kind has its cycle time, if it can have a demand."""
    product, given = reading.product, set(reading.given)
    if options.unit:
        given.add("unit")
    if options.cycle is not None:
        given.add("cycle")
        cycle = str(options.cycle)
        if decimal_mark(options) == ",":
            cycle = cycle.replace(",", ".")
        with findings.at(Place()):
            product = evolve(product, cycle=cycle_time(product, cycle))
    else:
        product = _with_takt(product, given, findings, cycle_entry)
    if options.sides is not None:
        given.add("line sides")
        with findings.at(Place()):
            decision = SetLine(sides=options.sides).decide(product)
            product = fold(product, decision.events)
            findings.notes += decision.notices
    return evolve(reading, product=product, given=frozenset(given))
