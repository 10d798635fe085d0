"""How one subsystem's bound would move with more or less testing."""

from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Array
from claimbound.bounds.observations import Observations
from claimbound.propagation.parts import Leaf
from claimbound.propagation.results import Result


@dataclass(frozen=True)
class TestingCurve:
    """The belief's own bound, with the failures already seen, before limits and assumptions."""

    exposures: Array
    bounds: Array
    exposure_now: float
    bound_now: float


def testing_curve(result: Result, name: str) -> TestingCurve:
    leaf = result.evaluator.plan.own_rule_of(name)
    assert isinstance(leaf, Leaf)
    seen = leaf.seen()
    now = float(leaf.model.mean(seen))
    # Far enough for testing to have told, which takes about 1/bound.
    reach = max(100 * seen.exposure, 100 / now if now > 0 else 0, 1e4)
    exposures = np.unique(
        np.rint(np.geomspace(max(seen.failures, 1), min(reach, 1e18) + seen.failures, 120))
    )
    bounds = leaf.model.mean(Observations(leaf.unit, exposures, seen.failures))
    return TestingCurve(
        exposures, np.broadcast_to(bounds, exposures.shape), float(seen.exposure), now
    )
