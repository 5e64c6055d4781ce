"""The launch order and its simulation, in words and tables."""

from collections import Counter

from ...domain.hints import Message, Option
from ...domain.launching.sequencing import Sequencing
from ...domain.launching.simulation import Simulation
from ...domain.model.amounts import spell_share
from ...domain.model.product import Product
from ...domain.wording import count, listing
from .findings import Finding, TextTable, amount, with_unit


def sequencing_finding(found: Sequencing) -> Finding:
    line, best, level, _ = found
    product, counts = line.product, Counter(best.models)
    scope, tables, notes = count(len(best.models), "unit"), [], []
    if len(counts) > 1:
        scope += ": " + listing(f"{counts[name]:,} {name}" for name in product.mix.names)
        pairs = enumerate(zip(best.models, level.models, strict=True), 1)
        rows = [(str(unit), *models) for unit, models in pairs]
        tables.append(TextTable("Order", ("Unit", "Least help", "Level"), rows, ">"))
    if stations := sorted({*best.overloads, *level.overloads}):
        overloads = [
            (product.label(at), *(product.format(by.overloads.get(at, 0)) for by in (best, level)))
            for at in stations
        ]
        header = "Station", with_unit("Least help", product), with_unit("Level", product)
        tables.append(TextTable("Overload", header, overloads, " >>"))
    notes.append(f"Overload is the work that is left at the peak, {_peak(product)}.")
    if any(task.rate != 1 for task in product.tasks.values()):
        notes.append("An option counts as its rate's share of its time.")
    problems = [problem.message for problem in line.problems]
    return Finding("Launch order", scope, _sequencing_verdict(found), tables, notes, problems)


def simulation_finding(found: Simulation) -> Finding:
    product, shift = found.balance.product, found.shift
    rows = [
        (product.label(station), spell_chance(overrun), product.format(overload))
        for station, overrun, overload in found.stations
    ]
    header = "Station", "Overrun", with_unit("Overload a shift", product)
    worst = max(found.stations, key=lambda each: each.overrun)
    verdict = "No unit overran."
    if found.overrun:
        verdict = (
            f"{spell_chance(found.overrun)} of units overrun somewhere, most often at "
            f"{product.label(worst.station)}. Overload {amount(found.overload, product)} a shift."
        )
    notes = [
        f"A unit overruns if it is not finished by the peak, {_peak(product)}.",
        f"A shift is {count(shift.units, 'unit')}, {shift.basis}.",
        _spreads(found),
    ]
    return Finding(
        "Simulation",
        f"{count(found.units, 'unit')}, seed {found.seed}",
        verdict,
        [TextTable("Stations", header, rows, " >>")],
        notes,
        [problem.message for problem in found.balance.problems],
    )


def spell_chance(chance: float) -> str:
    """What happened at all never reads as nothing."""
    return "<0.1%" if 0 < chance < 0.001 else f"{chance:.1%}"


def _sequencing_verdict(found: Sequencing) -> str:
    product, best, level = found.balance.product, found.best.overload, found.level.overload
    overload = f"Overload {amount(best, product)}" if best else "No overload"
    if len({*found.best.models}) == 1:
        return f"{overload}. All the units are alike, so there is only one order."
    against = f"against {amount(level, product)} in" if best < level else "the same as in"
    status = "Proven optimal." if found.optimal else "Best found; not proven."
    return f"{overload}, {against} the level order. {status}"


def _peak(product: Product) -> str:
    copies = " times the position's copies" * product.parallel
    return f"{spell_share(product.peak)} of {product.spell(product.cycle or 0)}{copies}"


def _spreads(found: Simulation) -> str:
    tasks = found.balance.product.tasks.values()
    if found.spread is not None:
        return f"Every task's standard deviation is {spell_share(found.spread)} of its time."
    if varying := sum(bool(task.spread) for task in tasks):
        return f"Times vary by each task's spread. Tasks with one: {varying:,} of {len(tasks):,}."
    return Message(
        "No task has a spread, so no time varies. ", Option("spread", "10%"), " gives them all one."
    )
