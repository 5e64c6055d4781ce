"""Improving an order by rearranging short stretches of it."""

from random import Random

from .conveyor import REST, Conveyor
from .heijunka import Order

_REACH = 12
"""How far a unit is moved. The cost of weighing a move grows with it."""
_MOVE_EFFORT = 60
_PATIENCE = 200
"""Moves in vain, for each unit, by when most of those that there are have been tried."""


def descend(conveyor: Conveyor, start: Order, bound: int, effort: int) -> Order:
    """Make each random move that does no harm, followed until the line has forgotten it."""
    order, random, limit = list(start), Random(0), conveyor.effort + effort
    states, overloads = [REST], []
    for model in order:
        state, overload = conveyor.launch(states[-1], model)
        states.append(state)
        overloads.append(overload)
    total, failures = sum(overloads), 0
    while total > bound and conveyor.effort < limit and failures < _PATIENCE * len(order):
        conveyor.effort += _MOVE_EFFORT
        failures += 1
        first, changed = _move(order, random)
        if not changed:
            continue
        state, new_states, new_overloads = states[first], [], []
        for at in range(first, len(order)):
            is_past = at >= first + len(changed)
            if is_past and state == states[at]:
                break
            state, overload = conveyor.launch(state, order[at] if is_past else changed[at - first])
            new_states.append(state)
            new_overloads.append(overload)
        end = first + len(new_states)
        gain = sum(overloads[first:end]) - sum(new_overloads)
        if gain >= 0:
            order[first : first + len(changed)] = changed
            states[first + 1 : end + 1], overloads[first:end] = new_states, new_overloads
            total, failures = total - gain, 0 if gain else failures
    return order


def _move(order: list[int], random: Random) -> tuple[int, list[int]]:
    """Where a stretch begins, and its new order: empty if that is the old one."""
    first = random.randrange(len(order) - 1)
    old = order[first : first + random.randint(2, _REACH)]
    match random.randrange(3):
        case 0:
            new = [old[-1], *old[1:-1], old[0]]
        case 1:
            cut = random.randrange(1, len(old))
            new = old[cut:] + old[:cut]
        case _:
            new = old[::-1]
    return first, [] if new == old else new
