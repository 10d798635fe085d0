"""The chosen-prior models, fault fixing and the track record."""

import math

import mpmath
import pytest
from scipy import integrate, optimize

import claimbound
from tests.support import assert_bound, campaign, case_of, codes, errors_of, gate, part, result_of

FLEET = {"units_per_month": 10, "utilisation": 0.6, "months": 60}
AVIONICS = {
    "model": "fault-fixing",
    "faults": 1,
    "p_fix": 0.1,
    "p_accident": 1e-3,
    "rate": 1e-4,
    "fix_months": 3,
    "fleet": FLEET,
}


def beta(a, b, demands, failures=0, mission=1, level=1e-3, **more):
    target = {"claim": {"pfd": level, "confidence": 0.99}}
    return result_of(
        {"demands": mission},
        G=part({"model": "beta", "a": a, "b": b, **more}, supported_by="Sn", target=target),
        Sn=campaign(demands, failures),
    )["G"]


def test_a_uniform_prior_needs_the_papers_4602_demands():
    assert [beta(1, 1, n).verdict for n in (4601, 4602)] == ["not-met", "met"]


@pytest.mark.parametrize("a", [0.01, 1, 7.5, 3000])
@pytest.mark.parametrize(
    ("demands", "failures", "mission"), [(0, 0, 3), (10, 2, 60), (10**6, 0, 10**9), (10**15, 0, 41)]
)
@mpmath.workdps(60)
def test_beta_posterior_matches_high_precision(a, demands, failures, mission):
    a, b = mpmath.mpf(a), mpmath.mpf(2.5)
    after = (a + failures, b + demands - failures)
    weight = 0.7 * mpmath.beta(*after) / mpmath.beta(a, b)
    faulty = weight / (weight + (0 if failures else 0.3))
    found = beta(float(a), 2.5, demands, failures, mission, fault_free=0.3)
    survival = mpmath.beta(after[0], after[1] + mission) / mpmath.beta(*after)
    assert_bound(found.pfd, max(float(faulty * after[0] / sum(after)), 1e-300))
    assert_bound(
        found.mission_failure,
        *(max(float(faulty * (1 - survival)), low) for low in (1e-300, 1e-299)),
    )


def test_gamma_follows_the_sidebar_of_littlewood_and_strigini():
    evidence = {"type": "solution", "evidence": {"hours": 1000, "failures": 0}}
    belief = {"model": "gamma", "a": 0.11, "b": 837.2}
    found = result_of({"hours": 1e6}, G=part(belief, supported_by="Sn"), Sn=evidence)["G"]
    assert found.mission_failure == pytest.approx(0.5, abs=5e-5)
    assert_bound(found.rate, 0.11 / 1837.2)


def test_an_improper_prior_with_no_evidence_bounds_nothing():
    found = result_of({"hours": 1}, G=part({"model": "gamma", "a": 1, "b": 0}))["G"]
    assert (found.rate, found.mission_failure) == (math.inf, 1)


def test_every_figure_above_a_chosen_prior_says_so():
    result = result_of(
        G=gate("series", "P", "Q"), P=part({"model": "beta", "a": 1, "b": 99}), Q=part(0.1)
    )
    assert [result[name].chosen_prior for name in "GPQ"] == [True, True, False]
    assert "rests on a chosen prior" in claimbound.explain(result)


def test_explain_sets_the_worst_case_beside_a_chosen_prior():
    belief = {"model": "beta", "a": 1, "b": 1, "fault_free": 0.9}
    result = result_of({"demands": 100}, G=part(belief, supported_by="Sn"), Sn=campaign(1000))
    assert "mission failure 3.737" in " ".join(claimbound.explain(result).split())  # 1 − 0.996263


@pytest.mark.parametrize(("months", "accidents"), [(0, 0.010), (1, 0.013), (2, 0.017), (3, 0.021)])
def test_fault_fixing_gives_table_1_of_bishop_2013(months, accidents):
    found = result_of(G=part(AVIONICS | {"fix_months": months}))["G"]
    assert found.mission_failure == pytest.approx(accidents, abs=5e-4)
    assert_bound(found.rate, found.mission_failure / 7.884e6)


@pytest.mark.parametrize(
    "fleet",
    [{"units": 50, "units_per_month": 0}, {"growth_months": 4}, {"units": 3, "growth_months": 7}],
)
def test_other_fleets_match_numerical_integration(fleet):
    fleet = FLEET | fleet

    def failures_by(month):
        def size(t):
            return fleet.get("units", 0) + fleet["units_per_month"] * min(
                t, fleet.get("growth_months", math.inf)
            )

        return 1e-4 * 0.6 * 730 * integrate.quad(size, 0, month, points=[4, 7], epsrel=1e-12)[0]

    expected = failures_by(optimize.brentq(lambda t: failures_by(t) - 10, 0.1, 100, xtol=1e-12) + 3)
    assert_bound(
        result_of(G=part(AVIONICS | {"fleet": fleet}))["G"].mission_failure, expected * 1e-3
    )


def test_fixing_is_never_worse_than_no_fixing_and_scales_by_the_chance_of_a_fault():
    belief = {key: value for key, value in AVIONICS.items() if key != "rate"}
    belief |= {"pfd": 1e-3, "demands_per_hour": 0.1, "fault_free": 0.75}
    assert_bound(result_of({"hours": 100}, G=part(belief))["G"].rate, 0.25 * 1e-4 * 1e-3)


def test_fault_fixing_refuses_evidence_that_it_would_ignore():
    evidence = {"type": "solution", "evidence": {"hours": 10, "failures": 5}}
    assert codes(errors_of(case_of, G=part(AVIONICS, supported_by="Sn"), Sn=evidence)) == [
        "evidence-without-belief"
    ]


def test_a_track_record_stands_for_a_chance():
    record = {"successes": 8, "projects": 8}
    assert_bound(result_of(G=part({"fault_free": record}))["G"].pfd, 0.1)
    nodes = {"G": part(0, in_context_of="A"), "A": {"type": "assumption", "confidence": record}}
    assert_bound(result_of(**nodes)["G"].pfd, 0.1)
