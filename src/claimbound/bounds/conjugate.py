"""Ordinary posteriors for one chosen prior: beta for a pfd, gamma for a rate."""

from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import TINY, Numbers, over, times
from claimbound.bounds.observations import Observations

# Stirling's series is good to 1e-14 from here up.
_STIRLING_FROM = 40


@dataclass(frozen=True)
class BetaPosterior:
    """Beta(a, b) with probability `faulty`, and otherwise a pfd of 0."""

    a: Numbers
    b: Numbers
    faulty: Numbers

    @classmethod
    def after(
        cls, seen: Observations, a: Numbers, b: Numbers, fault_free: Numbers, faulty: Numbers
    ) -> "BetaPosterior":
        unrefuted = times(faulty, np.maximum(np.exp(_log_survival(a, b, seen.exposure)), TINY))
        faulty = np.where(seen.failures > 0, 1.0, unrefuted / (unrefuted + fault_free))
        return cls(a + seen.failures, b + seen.survived, faulty)

    def mean(self) -> Numbers:
        return times(self.faulty, self.a / (self.a + self.b))

    def mean_square(self) -> Numbers:
        return times(self.mean(), (self.a + 1) / (self.a + self.b + 1))

    def mission_failure(self, demands: Numbers) -> Numbers:
        failure = -np.expm1(_log_survival(self.a, self.b, demands))
        return times(self.faulty, np.maximum(failure, TINY))

    def doubt(self, level: Numbers) -> Numbers:
        from scipy.special import betaincc

        return times(self.faulty, np.maximum(betaincc(self.a, self.b, level), TINY))


@dataclass(frozen=True)
class GammaPosterior:
    """Gamma(a, b) on a rate. With b = 0 it is improper, and bounds nothing."""

    a: Numbers
    b: Numbers

    @classmethod
    def after(cls, seen: Observations, a: Numbers, b: Numbers) -> "GammaPosterior":
        return cls(a + seen.failures, b + seen.exposure)

    def mean(self) -> Numbers:
        return over(self.a, self.b)

    def mission_failure(self, hours: Numbers) -> Numbers:
        return -np.expm1(-times(self.a, np.log1p(over(hours, self.b))))

    def doubt(self, level: Numbers) -> Numbers:
        from scipy.special import gammaincc

        return np.maximum(gammaincc(self.a, self.b * level), TINY)


def _log_survival(a: Numbers, b: Numbers, demands: Numbers) -> Numbers:
    """log B(a, b + m)/B(a, b), the log chance that Beta(a, b) survives m demands.

    Subtracting two `betaln` values loses every digit when the answer is near 0, which is where
    safety cases live. This takes the first demands one at a time, then Stirling's series with
    the large terms cancelled by hand.
    """
    stepped = np.minimum(demands, _STIRLING_FROM)
    total = sum(np.where(k < stepped, np.log1p(a / (b + k)), 0.0) for k in range(_STIRLING_FROM))
    b, m = b + _STIRLING_FROM, demands - stepped

    def correction(x: Numbers) -> Numbers:
        inverse = 1 / x
        return inverse / 12 - inverse**3 / 360 + inverse**5 / 1260

    shrinkage = a / (b + a) * m / (b + m)
    log_remainder = np.where(
        shrinkage < 0.5,
        np.log1p(-np.minimum(shrinkage, 0.5)),
        np.log(b / (b + a) * (b + m + a) / (b + m)),
    )
    leading = (b - 0.5) * log_remainder + a * np.log1p(m / (b + a)) + m * np.log1p(a / (b + m))
    small = (correction(b + m) - correction(b)) - (correction(b + m + a) - correction(b + a))
    return small - leading - total
