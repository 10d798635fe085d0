"""The worst posterior over all the priors that a list of claims allows. See "One subsystem"."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from .formulas import CEILING, INFINITY, ONE, SMALL, ZERO, mission_failure, product, total
from .reading import require

_CONTRADICTION = Decimal("1e-3")
# How far either side of a peak to look, as a share of its distance from where the loss equals φ.
_BRACKET = Decimal("1e-7")
# A term that underflows is far below this, given the limit on failures. So a sum must clear it.
_LEAST = Decimal("1e-100000000000000000")


class Seen(NamedTuple):
    unit: str
    survived: Decimal
    """The successful demands, or the hours."""
    failures: Decimal

    def likelihood(self, value: Decimal) -> Decimal:
        if value == INFINITY:
            return ZERO if self.survived else INFINITY if self.failures else ONE
        clean = ONE
        if self.survived:
            is_pfd = self.unit == "pfd"
            clean = (1 - value) ** self.survived if is_pfd else (-value * self.survived).exp()
        return clean * value**self.failures if self.failures else clean

    def contradicts(self, value: Decimal, spend: Callable[[Decimal], None]) -> bool:
        """Whether so many failures would have a chance below 1e-3 at this pfd or rate."""
        is_pfd = self.unit == "pfd"
        exposure = self.survived + self.failures * is_pfd
        if value >= CEILING[self.unit] or self.failures <= value * exposure:
            return False
        spend(5 * self.failures)
        term, fewer = Seen(self.unit, exposure, ZERO).likelihood(value), ZERO
        for k in range(int(self.failures)):
            fewer += term
            term *= ((exposure - k) / (1 - value) if is_pfd else exposure) * value / (k + 1)
        return 1 - fewer < _CONTRADICTION


class Loss(NamedTuple):
    """g(p): the chance of a failure in `length`, or else p to the `power`."""

    unit: str
    power: int
    length: Decimal | None = None

    def at(self, value: Decimal) -> Decimal:
        return mission_failure(value, self.length, self.unit) if self.length else value**self.power

    def slope(self, value: Decimal) -> Decimal:
        if not self.length:
            return self.power * value ** (self.power - 1)
        return self.length * ((1 - value) ** (self.length - 1) if self.unit == "pfd" else (-value * self.length).exp())

    def reaches(self, loss: Decimal) -> Decimal:
        if not self.length:
            return loss ** (ONE / self.power)
        hazard = (loss if loss < SMALL else -(1 - loss).ln()) / self.length
        return mission_failure(hazard, ONE, "rate") if self.unit == "pfd" else hazard


class Priors(NamedTuple):
    fault_free: Decimal
    floor: Decimal
    masses: list[tuple[Decimal, Decimal]]
    """Each limit, in rising order, with the mass that may be anywhere from the floor up to it."""

    @property
    def highest(self) -> Decimal:
        return self.masses[-1][0] if self.masses else ZERO


def stated_priors(belief: Any, unit: str) -> Priors:
    listed = belief.get("claims", [])
    claims = [(claim[unit], claim["confidence"]) for claim in listed]
    claims += [(belief[unit], belief.get("confidence", ONE))] if unit in belief else []
    require(unit in belief or "confidence" not in belief, "a confidence has no claim")
    fault_free, floor = belief.get("fault_free", ZERO), belief.get("floor", ZERO)
    masses, so_far = [], fault_free
    for limit, confidence in [*sorted(claims), (CEILING[unit], ONE)]:
        require(confidence >= so_far and limit >= floor, "the belief's statements conflict")
        masses += [(limit, confidence - so_far)] * (confidence > so_far)
        so_far = confidence
    return Priors(fault_free, floor, masses)


def mean_loss(priors: Priors, seen: Seen, loss: Loss, phi: Decimal, offset: Decimal) -> Decimal:
    """φ, if H(φ) < 0. `offset` says how far the peak of (g − φ)·L is past the point where g = φ."""
    require(loss.power < 3, "the loss is not known to be log-concave")
    if phi >= loss.at(priors.highest):
        return loss.at(priors.highest)

    def gain(value: Decimal) -> Decimal:
        return product([loss.at(value) - phi, seen.likelihood(value)])

    def slope(value: Decimal) -> Decimal:
        """Of the gain's logarithm."""
        room = 1 - value if seen.unit == "pfd" else ONE
        return loss.slope(value) / (loss.at(value) - phi) + seen.failures / value - seen.survived / room

    # Where the gain is positive it is log-concave. So it has one peak, and lies under any tangent.
    low = high = peak = INFINITY
    if seen.survived and offset:
        low, high = (loss.reaches(phi) + offset * (1 + side * _BRACKET) for side in (-1, 1))
        is_in_range = gain(low) > 0 and high < CEILING[seen.unit]
        require(is_in_range and slope(low) >= 0 >= slope(high), "the peak is not where it is said to be")
        peak = gain(low) * (slope(low) * (high - low)).exp()

    def most(limit: Decimal) -> Decimal:
        if loss.at(limit) <= phi:  # the loss is log-concave on this side too, so it is least at an end
            return max(gain(priors.floor), gain(limit))
        require(offset or not seen.survived, "it does not say where the peak is")
        return gain(limit) if limit <= low else gain(priors.floor) if priors.floor >= high else peak

    terms = [priors.fault_free * gain(ZERO), *(mass * most(y) for y, mass in priors.masses)]
    require(total(terms) < -_LEAST, f"some prior has a posterior mean of {phi:.6g} or more")
    return phi


def doubt(priors: Priors, seen: Seen, level: Decimal, likelihoods: list[Decimal]) -> Decimal:
    """Mass that can exceed the level goes where it is likeliest, and the rest where it is least likely.

    `likelihoods` are those at the limits.
    """
    if priors.highest <= level:
        return ZERO
    exposure = seen.survived + seen.failures * (seen.unit == "pfd")
    likeliest = seen.failures / exposure if exposure else INFINITY if seen.failures else ZERO
    best = max(likeliest, level, priors.floor)
    at_best, at_floor = seen.likelihood(best), seen.likelihood(priors.floor)
    above, below = ZERO, priors.fault_free * seen.likelihood(ZERO)
    for (limit, mass), at_limit in zip(priors.masses, likelihoods, strict=True):
        if limit > level:
            above += mass * (at_limit if limit < best else at_best)
        else:
            below += mass * min(at_floor, at_limit)
    return above / (above + below) if below > _LEAST and above < INFINITY else ONE
