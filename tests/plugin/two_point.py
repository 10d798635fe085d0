from pydantic import Field

import claimbound


class TwoPoint(claimbound.Model):
    """The pfd is either 0 or `size`, with even odds."""

    size: float = Field(gt=0, lt=1)

    @property
    def unit(self):
        return "pfd"

    def mean(self, seen):
        likelihood = (1 - self.size) ** seen.exposure
        return self.size * likelihood / (likelihood + 1) * (seen.failures == 0) + self.size * (
            seen.failures > 0
        )
