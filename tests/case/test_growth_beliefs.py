"""Growth beliefs in a case."""

import math

import pytest

import claimbound
from tests.certificates.support import assert_certified
from tests.support import (
    EXAMPLES,
    REFERENCE,
    assert_bound,
    campaign,
    case_of,
    codes,
    errors_of,
    gate,
    part,
    result_of,
)

SYS1 = EXAMPLES / "musa-sys1.csv"


def fitted(log):
    return part({"model": "growth", "log": str(log)})


def fixed(faults=10, **use):
    return {"model": "worst-case-growth", "faults": faults, **use}


def test_a_fitted_rate_is_per_hour_and_labels_all_above_it():
    result = claimbound.evaluate(claimbound.load(EXAMPLES / "growth.yaml"))
    assert_bound(result["Control"].rate, 3600 * claimbound.growth(SYS1).rate)
    assert [result[name].rests_on for name in ("G1", "Display")] == [("fitted model",), ()]
    assert result["G1"].chosen_prior  # which programs ask, to learn whether it is a worst case
    words = " ".join(claimbound.explain(result, "Control").split())
    assert "2,526 seconds since the last fix support only a rate below 1.83e-3" in words


@pytest.mark.parametrize(
    ("belief", "measure", "worst", "why"),
    [
        ({"log": str(REFERENCE / "growth" / "musa-ss2.csv")}, "rate", math.inf, "no growth"),
        (
            {"history": {"unit": "demands", "gaps": [1, 50, 900], "last_spell": 1e6}},
            "pfd",
            1,
            "few",
        ),
    ],
)
def test_no_credit_is_given_and_the_warning_says_why(belief, measure, worst, why):
    result = result_of(G=part({"model": "growth"} | belief))
    assert getattr(result["G"], measure) == worst
    assert why in next(d.message for d in result.diagnostics if d.code == "no-growth-credit")


@pytest.mark.parametrize("ending", [".json", ".gsn.yaml", ".sacm.xml"])
def test_an_export_elsewhere_keeps_the_history(tmp_path, ending):
    result = claimbound.evaluate(claimbound.load(EXAMPLES / "growth.yaml"))
    claimbound.convert(result, path := tmp_path / f"case{ending}")
    assert claimbound.evaluate(claimbound.load(path))["G1"].rate == result["G1"].rate


def test_one_history_beneath_two_goals_draws_a_warning():
    case = case_of(G=gate("series", "A", "B"), A=fitted(SYS1), B=fitted(SYS1))
    assert codes(case.diagnostics) == ["shared-evidence"]


@pytest.mark.parametrize(
    ("use", "measure", "bound"),
    [
        ({"hours": 1000}, "rate", 0.01 / math.e),
        ({"years": 1}, "rate", 10 / 8760 / math.e),
        ({"demands": 1000}, "pfd", 0.01 / math.e),
        ({"demands": 2}, "pfd", 1),
    ],
)
def test_worst_case_growth_is_n_over_e_t(use, measure, bound):
    result = result_of({"hours": 10, "demands": 10}, G=part(fixed(**use)))
    assert_bound(getattr(result["G"], measure), bound)
    assert_certified(result)


def test_the_checker_derives_worst_case_growth():
    certificate = claimbound.certify(case_of(G=part(fixed(hours=1000))))
    certificate["case"]["nodes"]["G"]["belief"]["faults"] = 11
    assert not claimbound.verify(certificate)


def test_worst_case_growth_takes_no_evidence():
    [error] = errors_of(case_of, G=part(fixed(demands=99), supported_by="Sn"), Sn=campaign(9, 1))
    assert "before the history is seen" in error.message


@pytest.mark.parametrize(
    "belief", [fixed(demands=1e6), {"model": "growth", "history": {"unit": "demands", "gaps": [1]}}]
)
def test_a_failure_in_another_leg_takes_a_growth_leg_away(belief):
    tested = part({"pfd": 0.1, "floor": 0.01}, supported_by="Sn")
    result = result_of(G=gate("legs", "A", "B"), A=part(belief), B=tested, Sn=campaign(50, 1))
    assert result["A"].pfd == 1
    assert_certified(result)


@pytest.mark.parametrize(("key", "answer"), [("hours", 1000), ("years", 1000 / 8760)])
def test_solve_finds_the_use_needed_in_either_unit(key, answer):
    case = case_of(G=part(fixed(years=1), target={"rate": 0.01 / math.e}))
    assert claimbound.solve(case, f"G.belief.{key}").value == pytest.approx(answer, rel=1e-3)
