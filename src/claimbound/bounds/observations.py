"""What testing or operation showed, and how likely that is at each pfd or rate."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from claimbound.bounds.arithmetic import CEILING, Numbers, Unit


@dataclass(frozen=True)
class Observations:
    """`failures` seen in `exposure`, which counts demands for a pfd and hours for a rate."""

    unit: Unit
    exposure: Numbers
    failures: Numbers

    def select(self, index: Any) -> "Observations":
        return Observations(self.unit, self.exposure[index], self.failures[index])

    @property
    def survived(self) -> Numbers:
        """The successful demands, or the hours."""
        return self.exposure - self.failures if self.unit == "pfd" else self.exposure

    @property
    def most_likely(self) -> Numbers:
        """The pfd or rate at which the likelihood peaks."""
        with np.errstate(all="ignore"):
            return np.where(self.failures > 0, np.divide(self.failures, self.exposure), 0.0)

    def log_likelihood(self, value: Numbers, relative_to: Numbers | None = None) -> Numbers:
        """log L(value), or log L(value)/L(relative_to), which keeps its digits in long campaigns.

        L(p) = p^r (1−p)^(n−r) for demands, and λ^r exp(−λt) for hours.
        """
        with np.errstate(all="ignore"):
            if self.unit == "rate":
                per_success = -value if relative_to is None else relative_to - value
            elif relative_to is None:
                per_success = np.log1p(-value)
            else:
                per_success = np.log1p((relative_to - value) / (1 - relative_to))
            survived = self.survived
            total = np.where(survived > 0, survived * per_success, 0.0)
            if not np.any(self.failures):
                return total
            scale = 1.0 if relative_to is None else np.where(relative_to > 0, relative_to, 1.0)
            with_failures = total + self.failures * np.log(value / scale)
            return np.where((self.failures > 0) & (total > -np.inf), with_failures, total)

    def chance_of_so_many_failures(self, value: Numbers) -> Numbers:
        """P(at least this many failures) if the pfd or rate were `value`."""
        if not np.any(self.failures):
            return np.ones(np.broadcast(self.exposure, self.failures, value).shape)
        from scipy import special  # slow to import, and most campaigns have no failure

        failures = np.maximum(self.failures, 1.0)
        with np.errstate(invalid="ignore"):
            if self.unit == "pfd":
                tail = special.betainc(failures, self.survived + 1, value)
            else:
                tail = special.gammainc(failures, value * self.exposure)
        return np.where((self.failures > 0) & (value < CEILING[self.unit]), tail, 1.0)

    def classical_bound(self, confidence: float) -> Numbers:
        """The frequentist one-sided upper confidence limit, which uses no prior belief."""
        from scipy import special

        with np.errstate(all="ignore"):
            if self.unit == "rate":
                return np.divide(special.gammaincinv(self.failures + 1, confidence), self.exposure)
            limit = special.betaincinv(self.failures + 1, self.survived, confidence)
        return np.where(self.survived > 0, limit, 1.0)[()]
