"""What a study found."""

from math import ceil

from ...domain.launching.simulation import Simulation
from ...infrastructure.studies.findings import Finding
from ...infrastructure.studies.launch import simulation_finding
from ..terminal import one_line, say, say_table

_BAR = 30


def show_finding(name: str, finding: Finding) -> None:
    """The verdict follows the tables, since a long one would scroll it away."""
    say(one_line(f"{finding.title} of {name}, {finding.scope}"), bold=True)
    for table in finding.tables:
        say()
        say_table(table.header, table.rows, table.right)
    say()
    say(one_line(finding.verdict), bold=True)
    for note in finding.notes:
        say(one_line(note))
    for problem in finding.problems:
        say(f"Problem: {one_line(problem)}", colour="red")


def show_simulation(name: str, found: Simulation) -> None:
    """With a bar for each station's chance, to the scale of the greatest."""
    finding, worst = simulation_finding(found), max(each.overrun for each in found.stations)
    (table,) = finding.tables
    bars = ("█" * ceil(_BAR * each.overrun / (worst or 1)) for each in found.stations)
    rows = [(*row, bar) for row, bar in zip(table.rows, bars, strict=True)]
    charted = table._replace(header=(*table.header, "Chance of overrunning"), rows=rows)
    show_finding(name, finding._replace(tables=[charted]))
