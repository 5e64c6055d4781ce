"""The overload model of docs/sequencing.md, on the line's own clock. It shares no code with src."""

from collections import Counter
from fractions import Fraction


def overloads(line, order):
    """The work that each station leaves undone, for units launched in this order of models."""
    product, free, left = line.product, Counter(), Counter()
    done = sorted(line.assignments.values(), key=lambda at: (at.position, at.start, at.finish))
    for unit, model in enumerate(order):
        arrival, ends, clocks = unit * product.cycle, {}, Counter(free)
        for at in done:
            task, copies = product.tasks[at.task], line.copies.get(at.position, 1)
            gone = arrival + int(Fraction(product.peak) * copies * product.cycle)
            mates = (line.assignments[each] for each in product.predecessors[task.id])
            ready = max([arrival, *(ends[m.task] for m in mates if m.position == at.position)])
            ends[task.id], time = ready, task.times.get(model, task.time)
            if time or not model:
                workers = [(station, unit % copies) for station in at.stations]
                lock = product.locks.get(task.id)
                locked = arrival + ((lock and lock.start) or 0)
                start = max(ready, locked, *(clocks[each] for each in workers))
                ends[task.id] = end = start + round(time * task.rate)
                for worker in workers:
                    clocks[worker], free[worker] = end, min(end, gone)
                    left[worker[0]] += max(end - max(start, gone), 0)
    return dict(+left)


def every_order(counts):
    if not +counts:
        yield ()
    for model in +counts:
        for rest in every_order(counts - Counter([model])):
            yield model, *rest
