"""Equipment that only so many workers can have. Unlike a gauge, it is counted over the line."""

from collections.abc import Callable, Mapping

from ..instance.equipment import Scarce


def shortage(
    scarce: Scarce, crews: Mapping[int, int], copies: Callable[[int], int]
) -> dict[int, int]:
    """The seats that can give it up most easily, if some must, each with its tasks that need it."""
    tasks, workers = scarce
    holders = [((crew & tasks).bit_count(), seat) for seat, crew in crews.items() if crew & tasks]
    extra, found = sum([copies(seat) for _, seat in holders]) - workers, {}
    for users, seat in sorted(holders) if extra > 0 else ():
        found[seat] = users
        if (extra := extra - copies(seat)) <= 0:
            break
    return found
