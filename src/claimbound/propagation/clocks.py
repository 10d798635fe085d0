"""How a chance that changes with time is summed up in one number."""

import math
from fractions import Fraction
from typing import NamedTuple


class Clock(NamedTuple):
    """The p-th root of the average of the p-th power, which rises from the average to the peak with p."""

    inverse_power: Fraction | int = 1
    """1/p. By Hölder's inequality, those of a product's factors must add up to its own."""
    over_mission: bool = False
    """Whether the average is over the worst-placed mission, and not over all time."""

    @property
    def power(self) -> float:
        return float(1 / self.inverse_power) if self.inverse_power else math.inf

    def for_factor(self, share: Fraction) -> "Clock":
        return Clock(self.inverse_power * share, self.over_mission)


AVERAGE, PEAK, OVER_MISSION = Clock(), Clock(0), Clock(1, over_mission=True)
