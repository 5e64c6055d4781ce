"""Which method works on which question, and for how long."""

from collections.abc import Callable, Generator, Iterator
from itertools import count, islice
from random import Random

from .beam import Search, beam_search
from .bounds import ruled_out
from .exact import OutOfRoomError, exact_search
from .instance import Instance
from .record import Record, Score
from .space import Space

_WIDEST_BEAM = 4096


def search(record: Record, seed: int, stop: Callable[[], bool]) -> None:
    """Improve the record until nothing is left to prove, or `stop` says so.

    Turns are counted in beats and not in seconds, so one seed always takes the same path.
    """
    random = Random(seed)
    turns = [(_raise_floor(record), 200), (_find(record, random), 200)]
    turns += [(_prove(record, instance, random), 50) for instance in record.instance.directions]
    while True:
        for method, beats in turns:
            for _ in range(beats):
                if not record.targets or stop():
                    return
                if next(method, True):
                    break


def _raise_floor(record: Record) -> Iterator[None]:
    """Bisect each objective for the greatest target that the quick bounds rule out."""
    high = (record.best or record.ceiling).first
    while record.floor.first <= high:
        target = Score((record.floor.first + high) // 2, record.ceiling.second)
        if ruled_out(record.instance, record.question(target)):
            record.refute(target)
        else:
            high = target.first - 1
        yield
    tried = set()
    while True:
        for target in set(record.targets) - tried:
            tried.add(target)
            if ruled_out(record.instance, record.question(target)):
                record.refute(target)
        yield


def _find(record: Record, random: Random) -> Iterator[None]:
    """Beams from each end in turn, wider as they fail."""
    failures = 0
    directions = record.instance.directions
    for turn in count():
        width = min(int(2 ** (failures / 4)), _WIDEST_BEAM)
        target, before = _aim(record, random), record.best
        instance = directions[turn % len(directions)]
        if not ruled_out(record.instance, record.question(target)):
            space = Space(instance, record.question(target))
            yield from _pursue(record, target, beam_search(space, width, random))
        failures += record.best == before
        yield


def _aim(record: Record, random: Random) -> Score:
    target = record.targets[0] if random.random() < 0.7 else record.targets[-1]
    if record.objective in ("cycle", "load"):
        gap = target.first - record.floor.first
        return Score(target.first - int(gap * random.random() ** 2 * 0.7), target.second)
    return target


def _prove(record: Record, instance: Instance, random: Random) -> Iterator[None]:
    while True:
        target = record.targets[0]
        if ruled_out(record.instance, record.question(target)):
            record.refute(target)
            yield
            continue
        space = Space(instance, record.question(target))
        try:
            if (yield from _pursue(record, target, exact_search(space, random))):
                record.refute(target)
        except OutOfRoomError:
            pass
        yield


def _pursue(record: Record, target: Score, method: Search) -> Generator[None, None, bool]:
    """Run a search while its target is open. True if it ran to its end and found nothing."""
    while record.is_open(target):
        try:
            next(method)
        except StopIteration as end:
            if end.value is None:
                return True
            record.offer(end.value)
        yield
    return False
