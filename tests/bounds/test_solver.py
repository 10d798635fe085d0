"""The solver against priors tried one by one, in 60-digit arithmetic."""

import math
import random

import mpmath
import numpy as np
import pytest

import claimbound
from claimbound.bounds.losses import Square
from claimbound.bounds.priors import PriorSet
from claimbound.bounds.solver import solve
from tests.support import assert_bound

MEASURES = ("mean", "mission", "doubt", "square")


class Problem:
    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.is_rate = seed % 4 == 0
        scale = 10 ** rng.uniform(-14, -1.5)
        count = rng.randint(0, 3)
        limits = sorted(scale * 10 ** rng.uniform(-1.5, 1.4) for _ in range(count))
        confidences = sorted(rng.choice([0.3, 0.5, 0.9, 0.99, 0.999999, 1]) for _ in range(count))
        self.claims = list(zip(limits, confidences, strict=True))
        self.fault_free = rng.choice([0, 0, 1e-12, 0.1, 0.3])
        self.floor = rng.choice([0, min([scale, *limits]) * 10 ** rng.uniform(-6, 0)])
        self.exposure = min(round(10 ** rng.uniform(-2, 3) / scale), 10**15) + self.is_rate
        self.failures = min(rng.choice([0, 0, 0, 1, 2, 40]), self.exposure)
        self.mission = max(1, round(10 ** rng.uniform(-4, 1) / scale))
        self.level = rng.choice([0, scale, *limits])

    def solve(self, measure, **changes):
        given = {
            "claims": self.claims,
            "hours" if self.is_rate else "demands": self.exposure,
            "failures": self.failures,
            "fault_free": self.fault_free,
            "floor": self.floor,
        } | changes
        if measure == "square":
            priors = PriorSet.from_belief(
                given["claims"], given["fault_free"], given["floor"], "pfd"
            )
            return solve(
                priors, claimbound.Observations("pfd", self.exposure, self.failures), Square()
            )
        if measure == "mission":
            return claimbound.worst_case_mission_failure(mission=self.mission, **given)
        if measure == "doubt":
            return claimbound.worst_case_doubt(level=self.level, **given)
        return (claimbound.worst_case_rate if self.is_rate else claimbound.worst_case_pfd)(**given)

    @mpmath.workdps(60)
    def posterior_mean(self, measure, values, masses):
        total = weighted = 0
        for value, mass in zip(map(mpmath.mpf, values), masses, strict=True):
            one_success = mpmath.exp(-value) if self.is_rate else 1 - value
            survived = self.exposure - (0 if self.is_rate else self.failures)
            weight = mass * value**self.failures * one_success**survived
            losses = (value, 1 - one_success**self.mission, int(value > self.level), value**2)
            total, weighted = total + weight, weighted + weight * losses[MEASURES.index(measure)]
        return float(weighted / total) if total else 0.0

    def prior_near(self, worst):
        """Move each mass within its interval: to an end, anywhere, or a little from the worst prior."""
        limits = [limit for limit, _ in self.claims] + [1e3 if self.is_rate else 1]
        values = [0.0]
        for point, limit in zip(worst.values[1:], limits, strict=True):
            anywhere, nearby = (
                limit * 10 ** self.rng.uniform(-14, 0),
                point * (1 + self.rng.gauss(0, 1) * 10 ** self.rng.uniform(-4, 0)),
            )
            value = self.rng.choice([self.floor, limit, anywhere, nearby, nearby, point, point])
            values.append(min(max(value, self.floor), limit))
        return values, np.diff([0, self.fault_free, *(c for _, c in self.claims), 1]).tolist()


def cases(seeds):
    return [(seed, m) for seed in seeds for m in MEASURES if m != "square" or seed % 4]


@pytest.mark.parametrize(("seed", "measure"), cases(range(120)))
def test_no_prior_beats_the_bound_and_the_worst_prior_attains_it(seed, measure):
    problem = Problem(seed)
    worst = problem.solve(measure)
    if np.isnan(worst.values).all():
        assert problem.failures
        assert worst.bound >= 1
        return
    for _ in range(25):
        assert problem.posterior_mean(measure, *problem.prior_near(worst)) <= worst.bound * (
            1 + 1e-9
        )

    assert not problem.failures or worst.masses[worst.values > 0].sum() > 0
    assert worst.masses.sum() == pytest.approx(1, abs=1e-15)
    assert worst.masses[worst.values == 0].sum() >= problem.fault_free
    assert all(value == 0 or value >= problem.floor for value in worst.values)
    for limit, confidence in problem.claims:
        assert worst.masses[worst.values <= limit].sum() >= confidence - 1e-15
    if 1e-290 < worst.bound < math.inf:
        assert_bound(worst.bound, problem.posterior_mean(measure, worst.values, worst.masses))


@pytest.mark.parametrize(("seed", "measure"), cases(range(200, 260)))
def test_a_weaker_belief_never_improves_a_bound(seed, measure):
    problem = Problem(seed)
    before = problem.solve(measure)
    weaker = [{"floor": problem.floor / 3}]
    if not np.isnan(before.values).all():  # a contradicted belief may improve by weakening
        weaker.append({"claims": problem.claims[1:]})
        weaker.append({"claims": [(min(y * 1.5, 1), c) for y, c in problem.claims]})
        weaker.append(
            {"claims": [(y, max(c * 0.99, problem.fault_free)) for y, c in problem.claims]}
        )
    if not (problem.floor and problem.failures):  # here fault_free is read as exact
        weaker.append({"fault_free": problem.fault_free / 2})
    for changes in weaker:
        assert problem.solve(measure, **changes).bound >= before.bound * (1 - 1e-9)


def test_limits_that_no_prior_attains():
    pfd, doubt = claimbound.worst_case_pfd, claimbound.worst_case_doubt
    assert pfd(demands=1e15).bound == 1
    assert pfd([(1e-3, 0.999)], fault_free=0.9, demands=1e6, failures=1).bound == 1
    assert pfd([(1e-4, 0.9), (1e-2, 1)], demands=1e6, failures=1).bound == 1e-2
    assert_bound(doubt(level=0, fault_free=0.9, demands=1e15).bound, 0.1)
    assert doubt([(0.5, 1)], level=0, fault_free=0.9, demands=10, failures=1).bound == 1
    assert claimbound.worst_case_rate([(1e-6, 0.99)]).bound == math.inf


def test_underflow_never_gives_zero():
    assert claimbound.worst_case_doubt([(1e-6, 0.5)], level=0.5, demands=1e15).bound > 0
    assert claimbound.worst_case_pfd(fault_free=1).bound == 0


@pytest.mark.parametrize("demands", [1e15, 1e18, 1e25])
def test_steps_too_small_for_a_float_do_not_stop_the_climb(demands):
    # The prior with all its mass on the claim gives the claim, whatever the evidence.
    assert_bound(claimbound.worst_case_pfd([(1e-3, 0.9)], demands=demands).bound, 1e-3)


def test_nine_nines_are_subtracted_in_decimal():
    assert claimbound.worst_case_doubt([(1e-3, 0.999999999)], level=1e-3).bound == pytest.approx(
        1e-9, rel=1e-13
    )


def test_arrays_give_what_single_values_give():
    demands, failures = np.array([[10], [5000], [1e7]]), np.array([0, 1, 3])
    given = {"claims": [(1e-3, 0.9)], "floor": 1e-6, "mission": 60}
    together = claimbound.worst_case_mission_failure(demands=demands, failures=failures, **given)
    for (row, column), found in np.ndenumerate(together.bound):
        alone = claimbound.worst_case_mission_failure(
            demands=demands[row, 0], failures=failures[column], **given
        )
        assert found == pytest.approx(alone.bound, rel=1e-11)


@pytest.mark.parametrize(
    "given",
    [
        {"claims": [(1e-3, 99)]},
        {"claims": [(1e-3, 0.9), (1e-2, 0.8)]},
        {"claims": [(1e-3, 0.5)], "fault_free": [0.1, 0.6]},
        {"claims": [(1e-3, 0.5)], "floor": 0.1},
        {"demands": 3, "failures": 4},
        {"demands": 3, "failures": 0.5},
        {"demands": math.nan},
        {"demands": -1},
    ],
)
def test_incoherent_arguments_are_refused(given):
    with pytest.raises(ValueError, match=r"must|cannot"):
        claimbound.worst_case_pfd(**given)
