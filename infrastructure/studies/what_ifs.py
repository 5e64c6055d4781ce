"""A line under other mixes, peaks and cycle times, in words and tables."""

from collections.abc import Sequence
from itertools import pairwise

from ...application.optimizing.optimum import Optimum
from ...application.optimizing.sweep import AnyBand
from ...domain.hints import Message
from ...domain.model.amounts import spell_share
from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.model.times import TICKS
from ...domain.projection.balance import Balance
from ...domain.wording import count, listing
from .findings import Finding, TextTable, amount, with_unit


def mix_labels(lines: Sequence[Balance]) -> list[str]:
    return ["Now", *(f"Mix {number}" for number in range(1, len(lines)))]


def mixes_finding(lines: Sequence[Balance]) -> Finding:
    """The first line is the one as it stands."""
    labels, product = mix_labels(lines), lines[0].product
    figures = [
        *(
            (f"Share of {name}", *(f"{line.product.mix.shares[name]:.1%}" for line in lines))
            for name in product.mix.names
        ),
        ("Workers", *(str(line.workers) for line in lines)),
        ("Work", *(amount(line.product.work, product) for line in lines)),
        ("Efficiency", *(f"{line.efficiency:.1%}" for line in lines)),
        ("Problems", *(str(len(line.problems)) for line in lines)),
    ]
    loads = [(product.label(at), *(_load(line, at) for line in lines)) for at in lines[0].loads]
    right, named = " " + ">" * len(lines), list(zip(labels, lines, strict=True))
    broken = [label.replace("Now", "its own mix") for label, line in named if line.problems]
    notes = ["No task moves. A load marked ! breaks the mean rule, the peak rule or a limit."]
    if any(line.copies != lines[0].copies for line in lines):
        notes.append("A parallel position has the copies that its tasks need under each mix.")
    return Finding(
        "Mixes",
        f"the same {count(lines[0].stations, 'station')}, at {product.spell(product.cycle or 0)}",
        f"The line breaks under {listing(broken)}." if broken else "The line holds in every mix.",
        [
            TextTable("Figures", ("", *labels), figures, right),
            TextTable("Loads", (with_unit("Load", product), *labels), loads, right),
        ],
        notes,
        [Message(f"{label}: ", each.message) for label, line in named for each in line.problems],
    )


def peaks_finding(product: Product, found: Sequence[Optimum]) -> Finding:
    own = next(each for each in found if each.balance.product.peak == product.peak)
    rows, notes = [], ["Each row is a line that was found. Nothing is stored."]
    for each in found:
        line, saved = each.balance, workers_saved(own, each)
        peak = spell_share(line.product.peak)
        figures = [str(line.workers), "" if each is own or saved is None else str(saved)]
        figures += [str(each.lower_bound), "proven" if each.optimal else "best found"]
        if line.problems:
            figures = ["", "", "", "no line"]
            notes += [Message(f"At {peak}: ", notice) for notice in each.notices]
        longest = product.spell(line.product.mix.deadline(product.cycle or 0))
        rows.append((peak + " (now)" * (each is own), longest, *figures))
    if any(not each.optimal and not each.balance.problems for each in found):
        notes.append("Where a row is not proven, a longer search may change the saving.")
    header = "Peak", "Longest unit", "Workers", "Saved", "Lower bound", "Status"
    return Finding(
        "Peaks",
        f"the fewest workers at {product.spell(product.cycle or 0)}",
        _peaks_verdict(own, found),
        [TextTable("Workers by peak", header, rows, " >>>>").trimmed()],
        notes,
    )


def sweep_finding(product: Product, bands: Sequence[AnyBand]) -> Finding:
    has_copies = any(band.workers != band.stations for band in bands)
    rows = [
        (
            product.spell(band.cycle, *(each.cycle for each in bands)),
            _band_end(product, band, after),
            str(band.workers) * has_copies,
            str(band.stations),
            str(band.positions),
            f"{TICKS['h'] / band.cycle:.1f}" if product.unit else "",
            "proven" if band.optimal else "best found",
        )
        for band, after in pairwise([*bands, None])
        if band
    ]
    header = "Cycle from", "Up to", "Workers", "Stations", "Positions", "Most per hour", "Status"
    notes = []
    if bands[0].until is not None:
        notes.append("A longer cycle can take a copy from a position, and so need more workers.")
        notes.append("Where no row covers a cycle time, no line was found.")
    if not all(band.optimal for band in bands):
        notes.append(
            "A best found row's workers are enough. Fewer may do, there or before the next row."
        )
        notes.append("A longer time limit or a narrower range tells more.")
    fewest, most = (pick(band.workers for band in bands) for pick in (min, max))
    workers = f"From {fewest:,} to " * (fewest < most) + count(most, "worker")
    proven = sum(band.optimal for band in bands)
    return Finding(
        "Cycle times",
        f"from {product.spell(bands[0].cycle)}",
        f"{workers}. Proven: {proven:,} of {count(len(bands), 'row')}.",
        [TextTable("Workers by cycle time", header, rows, "> >>>>").trimmed()],
        notes,
    )


def _band_end(product: Product, band: AnyBand, after: AnyBand | None) -> str:
    if band.until is None and not band.optimal:
        return "not known"
    if not after:
        return "the range's end" if band.until is None else product.spell(band.until)
    end = after.cycle if band.until is None else band.until + 1
    return f"below {product.spell(end, band.cycle)}"


def workers_saved(own: Optimum, other: Optimum) -> int | None:
    """Against the best line at the product's own peak, so that only the peak gets the credit."""
    if own.balance.problems or other.balance.problems:
        return None
    return own.balance.workers - other.balance.workers


def _peaks_verdict(own: Optimum, found: Sequence[Optimum]) -> str:
    lines = [each for each in found if not each.balance.problems]
    if not lines:
        return "No line was found at any of these peaks."
    best = min(lines, key=lambda each: each.balance.workers)
    peak, saved = spell_share(best.balance.product.peak), workers_saved(own, best)
    if saved is None:
        return f"A peak of {peak} allows a line of {count(best.balance.workers, 'worker')}."
    if saved:
        verb = "saves" if own.optimal else "may save"
        return f"A peak of {peak} {verb} {count(saved, 'worker')} of {own.balance.workers}."
    if all(each.lower_bound >= own.balance.workers for each in found):
        return "None of these peaks saves a worker."
    return "No line with fewer workers was found at these peaks."


def _load(line: Balance, station: Station) -> str:
    work, product = line.workloads[station], line.product
    is_over = work.least_window > work.copies * (product.cycle or 0)
    is_over |= any(each.kind == "limit" and each.tasks == work.tasks for each in line.problems)
    return "! " * is_over + product.format(work.load)
