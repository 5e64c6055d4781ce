"""Reading a product from clean CSV or a benchmark file."""

import csv
import re

from ...domain.product import Product
from ...domain.task import Task, parse_side
from ...domain.times import parse_time, parse_unit
from .reading import ImportOptions, Reading, Source, Upload


def read_product(source: Source, options: ImportOptions = ImportOptions()) -> Reading:
    data = source.data if isinstance(source, Upload) else source.read_bytes()
    lines = [line.strip() for line in data.decode("utf-8-sig").splitlines() if line.strip()]
    unit = parse_unit(options.unit) if options.unit else None
    cycle, positions, names, sides = options.cycle, None, {}, {}
    if lines[0].startswith("<"):
        parts = re.split("<(.*)>", "\n".join(lines))
        tags = {tag: body.strip().splitlines() for tag, body in zip(parts[1::2], parts[2::2])}
        times = dict(line.split() for line in tags["task times"])
        sides = dict(line.split() for line in tags.get("task directions", []))
        arcs = [tuple(line.split(",")) for line in tags["precedence relations"]]
        cycle = cycle or tags.get("cycle time", [None])[0]
        positions = int(tags.get("mated-station number", [0])[0]) or None
    elif lines[0].isdigit():
        size = int(lines[0])
        times = {str(task): lines[task] for task in range(1, size + 1)}
        arcs = [tuple(line.split(",")) for line in lines[size + 1 :] if line != "-1,-1"]
    else:
        header, *rows = csv.reader(lines)
        if written := re.search(r"\((\w+)\)", ",".join(header)):
            unit = parse_unit(written[1])
        keys = [title.lower().split()[0] for title in header]
        records = {row[0]: dict(zip(keys, row)) for row in rows}
        times, names, sides, before, after = (
            {task: record[key] for task, record in records.items() if key in record}
            for key in ("time", "name", "side", "predecessors", "precedes")
        )
        arcs = [(a, b) for b in before for a in re.findall(r"\w+", before[b])]
        arcs += [(a, b) for a in after for b in re.findall(r"\w+", after[a])]
    tasks = {
        task: Task(
            task, parse_time(time, unit), parse_side(sides.get(task, "E")), names.get(task, "")
        )
        for task, time in times.items()
    }
    ticks = parse_time(cycle, unit) if cycle else None
    product = Product(
        unit, tasks, tuple(tasks), frozenset(arcs), options.sides or (2 if sides else 1), ticks
    )
    return Reading(product, frozenset({"times", "precedences"}), (), positions)
