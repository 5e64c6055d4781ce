"""The research literature's formats: tagged .alb, and Scholl's .IN2."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.hints import Option, Remedy
from ...domain.model.product import Arc, Product
from ...domain.model.task import Task, parse_side
from ...domain.model.times import Unit
from ...domain.text import check_label
from ...domain.wording import listing
from .findings import Findings, Place, line, quote
from .limits import MAX_PRECEDENCES, check_precedence_count, check_task_count, too_large
from .meanings import Scale
from .numbers import Notation
from .reading import ImportOptions, Reading
from .settings import decimal_mark, settle_unit

Lines: TypeAlias = Sequence[tuple[Place, str]]

_POSITION_TAGS = ("mated-station number", "number of stations")
_KNOWN_TAGS = {
    *("number of tasks", "cycle time", "order strength", "task times", "task directions"),
    *("precedence relations", *_POSITION_TAGS, "end"),
}


def is_tagged(text: str) -> bool:
    return bool(re.search(r"(?im)(^|\r)\s{0,9}<(number of tasks|task times)>", text[:5000]))


def is_in2(text: str, name: str) -> bool:
    """A count on the first line, and a lone number on the next."""
    start = re.match(r"\s*(\d{1,9})[ \t]*[\r\n]\s*-?[\d.]+[ \t]*([\r\n]|$)", text[:200])
    if not start or name.lower().endswith(".in2"):
        return bool(start)
    # A plain list of times begins so too, but no pairs end it and its first number counts nothing.
    lines = text[-1000:].removesuffix("\x1a").strip().splitlines()
    has_pairs = all(re.search(r"\d[ \t,]+-?\d", each) for each in lines[-2:]) or "-1" in text
    return has_pairs or int(start[1]) == sum(1 for _ in re.finditer(r"\S+", text)) - 1


def read_tagged(text: str, options: ImportOptions, findings: Findings) -> Reading:
    sections = _sections(text, findings)
    findings.note("Read as a tagged benchmark file (.alb).")
    if unknown := [f"<{tag}>" for tag in sections if tag not in _KNOWN_TAGS]:
        findings.note(f"Sections not used: {listing(unknown)}.")
    for tag in "task times", "end":
        if tag not in sections:
            findings.fault(Place(), f"There is no <{tag}> line. The file may have been cut short.")
    timed = sections.get("task times", [])
    check_task_count(len(timed))
    if (size := _whole(sections.get("number of tasks"), findings)) not in (None, len(timed)):
        place = sections["number of tasks"][0][0]
        findings.fault(place, f"The file announces {size:,} tasks, and gives {len(timed):,} times.")

    unit = settle_unit(None, options, findings)
    notation = Notation.of((text for _, text in timed), decimal_mark(options), ",")
    tasks = _tasks(_pairs(timed, "a task and its time", findings), notation, unit, findings)
    directions = sections.get("task directions", [])
    for place, task, side in _pairs(directions, "a task and its side", findings):
        with findings.at(place):
            tasks[task] = evolve(tasks[_known(task, tasks)], side=parse_side(side))
    cycle = None
    for place, value in _single(sections.get("cycle time"), findings):
        with findings.at(place):
            if not (cycle := notation.time(value).ticks(Scale.of(unit))):
                raise RefusedError("The cycle time must be more than 0.")
    arcs = _arcs(sections.get("precedence relations", []), tasks, findings)
    sizes = [_whole(sections.get(tag), findings) for tag in _POSITION_TAGS]

    product = Product(unit, tasks, tuple(tasks), arcs, 2 if directions else 1, cycle)
    stated = {
        "sides": directions,
        "cycle": cycle,
        "precedences": "precedence relations" in sections,
    }
    given = frozenset({"ids", "times", *(word for word in stated if stated[word])})
    return Reading(product, given, positions=next(filter(None, sizes), None))


def read_in2(text: str, options: ImportOptions, findings: Findings) -> Reading:
    findings.note("Read as a benchmark file in Scholl's format (.IN2).")
    first, *lines = _lines(text)
    size = _whole([first], findings) or 0
    check_task_count(size)
    end = next(
        (at for at, (_, text) in enumerate(lines) if re.search(r"\d[ \t,]+-?\d", text)), len(lines)
    )
    check_task_count(end)
    if end != size:
        findings.fault(
            first[0],
            f"The file announces {size:,} tasks, and gives {end:,} times. "
            "If it is a plain list of times, say so with ",
            Remedy.USE_COLUMNS("time", "A"),
            ".",
        )
    unit = settle_unit(None, options, findings)
    timed = ((place, str(number), time) for number, (place, time) in enumerate(lines[:end], 1))
    tasks = _tasks(timed, Notation("."), unit, findings)
    closing = (at for at, (_, text) in enumerate(lines) if re.fullmatch(r"-1[ \t,]+-1", text))
    if (last := next(closing, None)) is None:
        findings.note(
            "The closing -1,-1 is missing. Check that the file is complete. "
            "If the first line is a time too, say so with ",
            Remedy.USE_COLUMNS("time", "A"),
            ".",
        )
    product = Product(unit, tasks, tuple(tasks), _arcs(lines[end:last], tasks, findings))
    return Reading(product, frozenset({"ids", "times", "precedences"}))


def _lines(text: str) -> Iterator[tuple[Place, str]]:
    # Room for the most precedences, two lines for each of the most tasks, and blank lines.
    if max(text.count("\n"), text.count("\r")) > 1.5 * MAX_PRECEDENCES:
        raise too_large("The file has too many lines")
    for number, content in enumerate(text.removesuffix("\x1a").splitlines(), 1):
        if content := content.strip():
            yield line(number), content


def _sections(text: str, findings: Findings) -> dict[str, list[tuple[Place, str]]]:
    sections: dict[str, list[tuple[Place, str]]] = {}
    body: list[tuple[Place, str]] = []
    for place, content in _lines(text):
        if not content.startswith("<"):
            body.append((place, content))
            continue
        name, _, rest = content[1:].partition(">")
        tag = " ".join(name.lower().split())
        if tag in sections:
            findings.fault(place, f"<{tag}> comes a second time. A file holds one product.")
            break
        body = sections[tag] = [(place, rest.strip())] if rest.strip() else []
    if sections.get("end"):
        findings.note("The text after <end> is not read.")
    return sections


def _single(lines: Lines | None, findings: Findings) -> Lines:
    for place, _ in (lines or [])[1:2]:
        findings.fault(place, "This section takes one value. Its next tag may be missing.")
    return (lines or [])[:1]


def _whole(lines: Lines | None, findings: Findings) -> int | None:
    for place, text in _single(lines, findings):
        if re.fullmatch("0*[1-9][0-9]{0,11}", text):
            return int(text)
        findings.fault(place, f"{quote(text)} is not a whole number above 0.")
    return None


def _pairs(lines: Lines, what: str, findings: Findings) -> Iterator[tuple[Place, str, str]]:
    for place, text in lines:
        words = text.split() if "," not in text.split()[0] else text.replace(",", " ").split()
        if len(words := [word for word in words if word.strip(",")]) == 2:
            yield place, words[0], words[1].removeprefix(",")
        else:
            findings.fault(place, f"{quote(text)} is not {what}.")


def _tasks(
    timed: Iterator[tuple[Place, str, str]],
    notation: Notation,
    unit: Unit | None,
    findings: Findings,
) -> dict[str, Task]:
    tasks: dict[str, Task] = {}
    scale = Scale.of(unit)
    for place, task, time in timed:
        if task in tasks:
            findings.fault(place, f"Task {quote(task)} is given a second time.")
        tasks[task] = Task(task, 0)
        with findings.at(place):
            written = notation.time(time)
            if written.scale and not unit:
                raise RefusedError(
                    f"The time {time} has a unit. Give the others' with ", Option("unit"), "."
                )
            tasks[task] = Task(check_label(task, "task id"), written.ticks(scale))
    return tasks


def _known(task: str, tasks: Mapping[str, Task]) -> str:
    if task not in tasks:
        raise RefusedError(f"There is no task {quote(task)}.")
    return task


def _arcs(lines: Lines, tasks: Mapping[str, Task], findings: Findings) -> frozenset[Arc]:
    check_precedence_count(len(lines))
    arcs = {}
    for place, before, after in _pairs(lines, "two tasks, such as 1,2", findings):
        with findings.at(place):
            arcs[_known(before, tasks), _known(after, tasks)] = place
    findings.check_loops(arcs)
    return frozenset(arcs)
