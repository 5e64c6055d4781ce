"""How a bound, a dominance rule or a method says which requirements it knows."""

from ...constraints.requirements import Mixed, Parallel, Requirement, Restriction, TwoSides
from .instance import Instance


class Support:
    """Called with an instance, it is false if that has any requirement that is not listed."""

    def __init__(self, *known: type[Requirement]) -> None:
        self._known = known

    def __call__(self, instance: Instance) -> bool:
        return all(issubclass(feature, self._known) for feature in instance.rules.features)


RELAXATION = Support(TwoSides, Mixed, Parallel, Restriction)
"""For a proof that knows models and copies, and drops other rules: that only allows more lines."""
ONE_CLOCK = Support(TwoSides, Restriction)
"""Where each task has one time and each station one worker, so that `Instance.times` says all."""
