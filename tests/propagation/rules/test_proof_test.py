"""Proof tests, against derivations by hand and the standard's table."""

import numpy as np
import pytest

import claimbound
from claimbound.analysis.time_curves import time_curve
from scripts import iec_61508
from tests.propagation.support import SURE, claim, explained, rate
from tests.support import assert_bound, case_of, gate, independent, part, result_of


def periodic(belief=1e-5, **test):
    belief = belief if isinstance(belief, dict) else {"rate": belief}
    return part(belief, proof_test={"interval": 1000} | test)


@pytest.mark.parametrize(
    "cell", iec_61508.cells(), ids=lambda cell: "-".join(list(cell.values())[1:6])
)
def test_the_standards_table(cell):
    assert_bound(iec_61508.pfd_of(cell), float(cell["low"]), float(cell["high"]))


def test_every_key_acts():
    found = result_of(G=periodic(repair=8, diagnosed=0.6, coverage=0.9, overhaul=20_000))["G"]
    assert_bound(found.pfd, 1e-5 * (0.4 * (0.9 * 500 + 0.1 * 10_000) + 8))


def test_a_doubted_rate_costs_only_its_doubt():
    assert_bound(
        result_of(G=periodic({"rate": 1e-5, "confidence": 0.999}))["G"].pfd, 0.999 * 0.005 + 0.001
    )


def test_a_series_of_rates_is_tested_as_one():
    top = gate("series", "P", "Q", proof_test={"interval": 1000})
    assert_bound(result_of(G=top, P=rate(1e-5), Q=rate(2e-5))["G"].pfd, 3e-5 * 500)


@pytest.mark.parametrize("dependence", ["independent", "independent-failures"])
@pytest.mark.parametrize(
    ("rule", "average"), [("1oo2", 1e-4 / 3), ("1oo3", 1e-6 / 4), ("2oo3", 1e-4)]
)
def test_channels_age_together(rule, average, dependence):
    parts = dict.fromkeys("PQR"[: int(rule[-1])], periodic())
    assert_bound(
        result_of(G=gate(rule, *parts, dependence=dependence), **parts, A=SURE)["G"].pfd, average
    )


def test_a_steady_channel_multiplies_the_average():
    assert_bound(
        result_of(G=independent("1oo2", "P", "Q"), P=periodic(), Q=part(1e-3), A=SURE)["G"].pfd,
        5e-6,
    )


def test_ageing_is_remembered_through_shared_parts():
    lines = {f"L{name}": independent("1oo2", "S", name) for name in "PQ"}
    result = result_of(
        G=independent("1oo2", *lines), **lines, **dict.fromkeys("SPQ", periodic()), A=SURE
    )
    assert_bound(result["G"].pfd, 1e-6 / 4)
    assert "fault tree" in explained(result)


@pytest.mark.parametrize(("level", "doubt"), [(3.3e-5, 1), (3.4e-5, 1 - 0.99**2)])
def test_doubt_is_about_the_average_of_the_product(level, doubt):
    parts = dict.fromkeys("PQ", periodic({"rate": 1e-5, "confidence": 0.99}))
    assert_bound(
        result_of(G=independent("1oo2", *parts, target=claim(level)), **parts, A=SURE)["G"].doubt,
        doubt,
    )


def test_demands_may_come_just_before_the_test():
    assert_bound(result_of({"demands": 3}, G=periodic())["G"].mission_failure, 3 * 0.01)


@pytest.mark.parametrize(
    ("hours", "age", "most"), [(100, 950, 950), (5000, 500, 500), (1500, 875 / 1.5, 625)]
)
def test_a_mission_in_hours_may_be_placed_badly(hours, age, most):
    result = result_of(
        {"hours": hours}, G=independent("protected", "D", "P"), D=rate(1e-4), P=periodic(), A=SURE
    )
    assert_bound(result["G"].rate, 1e-4 * 0.005)
    assert_bound(result["G"].mission_failure, 1e-9 * hours * age, 1e-9 * hours * most)


def test_the_curve_against_time_follows_each_channels_age():
    result = result_of(
        G=independent("1oo2", "P", "Q"), P=periodic(), Q=periodic(interval=400), A=SURE
    )
    curve = time_curve(result, "G")
    assert curve.hours[-1] == pytest.approx(2000)
    np.testing.assert_allclose(
        curve.bounds, 1e-10 * (curve.hours % 1000) * (curve.hours % 400), rtol=1e-9
    )


def test_a_report_plots_it_and_a_fault_tree_does_not_multiply_averages(tmp_path):
    case = case_of(G=independent("1oo2", "P", "Q"), P=periodic(), Q=periodic(), A=SURE)
    claimbound.report(case, tmp_path / "report.html")
    assert "G: the bound at each moment between proof tests" in (
        tmp_path / "report.html"
    ).read_text("utf-8")
    claimbound.convert(case, tmp_path / "tree.opsa.xml")
    tree = (tmp_path / "tree.opsa.xml").read_text("utf-8")
    assert "<and>" not in tree
    assert '<float value="3.33333' in tree


def test_a_cause_of_demands_that_also_fails_the_protection_stays_failed_there():
    result = result_of(
        G=independent("protected", "D", "P"),
        D=gate("series", "R", "E"),
        P=gate("series", "R", "F", proof_test={"interval": 8760}),
        R=part({"rate": 1e-6}),
        E=part({"rate": 1e-3}),
        F=part({"rate": 1e-8}),
        A=SURE,
    )
    assert_bound(result["G"].rate, 1e-6 + 1e-3 * 1.01e-6 * 8760 / 2)


def test_a_rate_that_tested_channels_share_earns_no_redundancy_and_says_so():
    result = result_of(
        G=independent("1oo2", "Left", "Right"),
        Left=gate("series", "R", "E", proof_test={"interval": 8760}),
        Right=gate("series", "R", "F", proof_test={"interval": 8760}),
        **{name: part({"rate": 1e-6}) for name in "REF"},
        A=SURE,
    )
    assert_bound(result["G"].pfd, 2e-6 * 8760 / 2)
    assert [found.code for found in result.diagnostics] == ["shared-beneath-test"]
    assert "share R beneath their proof tests" in claimbound.explain(result)
