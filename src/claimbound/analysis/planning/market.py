"""What a search for a plan may buy, and how it asks whether a purchase is enough."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from claimbound.analysis.planning.campaigns import Campaign
from claimbound.analysis.variations import ENDLESS
from claimbound.bounds.arithmetic import Array

_DIGITS_OF_HOURS = 6
_LEAST_HOURS = 1e-6
# Free tests get a token price, so that a plan does not take them for no reason.
_TOKEN = 1e-6


class Verdicts(NamedTuple):
    """A row for each plan tried."""

    met: NDArray[np.bool_]
    ratios: Array
    """Each bound, over the most that its target allows."""


Found = TypeVar("Found")
# A search yields plans, a row each, and is sent their verdicts. So many can share each evaluation.
Search = Generator[Array, Verdicts, Found]


@dataclass(frozen=True)
class Market:
    prices: Array
    most: Array
    is_whole: NDArray[np.bool_]

    @classmethod
    def of(cls, campaigns: Sequence[Campaign]) -> "Market":
        most = np.array(
            [ENDLESS if c.cap is None else min(c.cap, ENDLESS) for c in campaigns], float
        )
        prices = np.array([c.price for c in campaigns])
        token = _TOKEN * min(prices[prices > 0], default=1.0) / np.maximum(most, 1)
        is_whole = np.array([c.unit == "pfd" for c in campaigns])
        return cls(np.where(prices > 0, prices, token), most, is_whole)

    @property
    def least(self) -> Array:
        """The smallest addition to each campaign."""
        return np.where(self.is_whole, 1.0, _LEAST_HOURS)

    def cost(self, plan: Array) -> float:
        return float(plan @ self.prices)

    def rounded(self, plans: Array) -> Array:
        """Up to whole demands and to a few digits of hours, and within the caps."""
        plans = np.where(plans < self.least / 2, 0.0, plans)
        places = _DIGITS_OF_HOURS - 1 - np.floor(np.log10(np.maximum(plans, _LEAST_HOURS)))
        places = np.where(self.is_whole, 0, places)
        up, down = 10.0 ** np.maximum(places, 0), 10.0 ** np.maximum(-places, 0)
        steps = np.ceil(np.round(plans * up / down, 6))
        return np.asarray(np.minimum(steps * down / up, self.most))
