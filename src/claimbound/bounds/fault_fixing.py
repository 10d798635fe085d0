"""Failures in a fleet whose faults are fixed once they show (Bishop 2013)."""

from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers

HOURS_PER_MONTH = 730.0


@dataclass(frozen=True)
class Usage:
    """A fleet of `units` that gains `units_per_month` for `growth_months`, then stays level.

    The bound on delayed fixing needs the fleet's size to be log-concave in time. This one is
    concave, which is enough.
    """

    units: Numbers
    units_per_month: Numbers
    growth_months: Numbers
    utilisation: Numbers

    def hours_by(self, month: Numbers) -> Numbers:
        """τ(t): the hours that the whole fleet has run."""
        growing = np.minimum(month, self.growth_months)
        unit_months = self.units * month + self.units_per_month * growing * (month - growing / 2)
        return unit_months * self.utilisation * HOURS_PER_MONTH

    def month_reaching(self, hours: Numbers) -> Numbers:
        """The inverse of `hours_by`."""
        unit_months = hours / (self.utilisation * HOURS_PER_MONTH)
        size_if_still_growing = np.sqrt(self.units**2 + 2 * self.units_per_month * unit_months)
        growing = np.minimum(
            2 * unit_months / (self.units + size_if_still_growing), self.growth_months
        )
        remaining = unit_months - (self.units + self.units_per_month * growing / 2) * growing
        return growing + remaining / (self.units + self.units_per_month * growing)


def failures_until_fixed(
    usage: Usage, rate: Numbers, faults: Numbers, p_fix: Numbers, fix_months: Numbers
) -> Numbers:
    """Bound the failures expected over unlimited time (eqs. 11 and 13).

    It takes faults/p_fix failures on average to find every fix, and the fleet goes on failing
    at the full rate while the last one is made.
    """
    last_fix_found = usage.month_reaching(faults / p_fix / rate)
    return rate * usage.hours_by(last_fix_found + fix_months)
