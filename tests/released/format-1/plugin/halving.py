"""Two models that between them use every documented hook. Their figures are easy to check by hand."""

from typing import ClassVar

from pydantic import Field

import claimbound


class Halving(claimbound.Model):
    """The pfd is `size`, halved by the first thousand successes."""

    size: float = Field(gt=0, lt=1)

    @property
    def unit(self):
        return "pfd"

    def mean(self, seen):
        assert isinstance(seen, claimbound.Observations)
        assert seen.unit == "pfd"
        return self.size * (1 + seen.failures) / (1 + seen.survived / 1000)

    def mission_failure(self, seen, length):
        return self.mean(seen) * length / 2

    def doubt(self, seen, level):
        return self.mean(seen) / (4 * level + self.mean(seen))

    def mean_square(self, seen):
        return self.mean(seen) ** 2

    def working(self, seen, length):
        return [("thousands", seen.exposure / 1000)]

    def stated_fault_free(self):
        return 0.4321


class Steady(claimbound.Model):
    """The rate starts at `start`, and averages half of that over a mission."""

    start: float

    chosen_prior: ClassVar[bool] = False
    takes_evidence: ClassVar[bool] = False
    constant_rate: ClassVar[bool] = False

    @property
    def unit(self):
        return "rate"

    def mean(self, seen):
        return self.start

    def mean_over(self, seen, length):
        return self.start / 2

    def default_hours(self):
        return 2000.0
