"""What the checker needs to confirm a worst case: φ, and where (g − φ)·L peaks."""

import math
from decimal import Decimal
from typing import Any

from claimbound.bounds.observations import Observations

_BISECTIONS = 70


def worst_case_hints(
    measure: object, bound: float, seen: Observations, length: float | None, margin: float
) -> dict[str, Any]:
    """φ is a little above the bound, so that H(φ) < 0 in exact arithmetic too."""
    failures, survived = float(seen.failures), float(seen.survived)
    phi = bound * (1 + min(margin * (1 + failures / 10), 2e-10))
    if not (phi and survived) or (phi >= 1 and (seen.unit == "pfd" or measure == "mission")):
        return {"phi": phi}
    is_pfd = seen.unit == "pfd"
    spare = float(1 - Decimal(repr(phi)))  # as the checker will read it
    if measure == "mission":
        assert length is not None
        start = -(math.log1p(-phi) if phi < 0.5 else math.log(spare)) / length
    else:
        start = math.sqrt(phi) if measure == 2 else phi
    room = spare / (1 + start) if measure == 2 else spare

    def is_rising(step: float) -> bool:
        """For a mission, the step is in the hazard, −log(1 − p) or λ."""
        if measure == "mission" and length:
            scale = math.expm1(min(start + step, 700)) if is_pfd else start + step
            return length / math.expm1(min(length * step, 700)) + failures / scale > survived
        gain = (
            1 / step + (1 / (2 * start + step) if measure == 2 else 0) + failures / (start + step)
        )
        return gain * (room - step if is_pfd else 1.0) > survived

    low, high = 1e-40 / (1 + survived), (3 + failures) / survived
    for _ in range(_BISECTIONS):
        middle = math.sqrt(low) * math.sqrt(high)
        low, high = (middle, high) if is_rising(middle) else (low, middle)
    if measure == "mission" and is_pfd:
        low = -math.exp(-start) * math.expm1(-low)
    return {"phi": phi, "offset": low}
