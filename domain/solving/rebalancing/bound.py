"""A bound on the moves, from the stations that are overloaded and those that have to close."""

from ..repair.seats import Seats


def least_moves(rules: Seats, workers: int) -> int:
    """No line with at most so many workers moves fewer tasks."""
    crews = _home_crews(rules)
    leaving = {seat: _leaving(rules, seat, crew) for seat, crew in crews.items()}
    moves, closing = 0, []
    for position in {seat // rules.width for seat in crews}:
        seats = [seat for seat in rules.at(position) if seat in crews]
        # A B task relieves both stations with one move.
        is_joint = any(rules.workers[task] > 1 for seat in seats for task in crews[seat])
        here = (max if is_joint else sum)(leaving[seat] for seat in seats)
        moves += here
        for seat in seats:
            closing.append(max(_own(rules, crews[seat]) - (here if is_joint else leaving[seat]), 0))
    return moves + sum(sorted(closing)[: max(len(crews) - workers, 0)])


def most_new_stations(rules: Seats, workers: int, moves: int) -> int:
    """Of a line within so many workers and moves, those that are no task's home."""
    crews = _home_crews(rules)
    kept, left = len(crews), moves
    for tasks in sorted(_own(rules, crew) for crew in crews.values()):
        left -= tasks
        kept -= left >= 0
    homeless = sum(len(homes) != 1 for homes in rules.homes)
    return max(min(workers - kept, (moves + homeless) * rules.width), 0)


def _home_crews(rules: Seats) -> dict[int, list[int]]:
    crews: dict[int, list[int]] = {}
    for task, homes in enumerate(rules.homes):
        for seat in rules.taken(task, homes[0]) if len(homes) == 1 else ():
            crews.setdefault(seat, []).append(task)
    return crews


def _own(rules: Seats, crew: list[int]) -> int:
    return sum(rules.workers[task] == 1 for task in crew)


def _leaving(rules: Seats, seat: int, crew: list[int]) -> int:
    """A long task may come to any position, and bring its copies."""
    room = rules.capacity(seat, max(rules.long.values(), default=1))
    for staying, time in enumerate(sorted(rules.time[task] for task in crew)):
        if (room := room - time) < 0:
            return len(crew) - staying
    return 0
