"""What to optimise in a file that is solved with no store."""

from ...domain.errors import RefusedError
from ...domain.hints import Remedy
from ...domain.model.product import Product
from ...domain.solving.goal import Goal, Objective


def goal_for(
    product: Product,
    stated_positions: int | None,
    minimize: Objective | None = None,
    stations: int | None = None,
    positions: int | None = None,
    max_moves: int | None = None,
) -> Goal:
    """With a size for the line and no cycle time, the question is the shortest cycle."""
    has_cycle = product.cycle is not None
    if not (stations or positions) and (minimize == "cycle" or not has_cycle):
        positions = stated_positions
    minimize = minimize or ("cycle" if not has_cycle and (stations or positions) else "stations")
    if minimize != "cycle" and not has_cycle:
        raise RefusedError("The file gives no cycle time. ", Remedy.GIVE_CYCLE())
    return Goal(minimize, stations, positions, max_moves)
