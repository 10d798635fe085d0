"""The cheapest plan, against an exhaustive search and against plans worked out by hand."""

import json
import math

import pytest

import claimbound
from claimbound.analysis.planning.cost_curves import cost_curve
from tests.analysis.plan_cases import exhaustive, seeded
from tests.support import (
    EXAMPLES,
    assumption,
    campaign,
    case_of,
    codes,
    errors_of,
    gate,
    independent,
    part,
    run,
)

EXAMPLE = EXAMPLES / "test-plan.yaml"
PRICES = ("--cost", "Simulator=2", "--cost", "Rig=15", "--cost", "Strokes=40")
# With n failure-free demands its mean is 1/(n + 10).
BETA = {"model": "beta", "a": 1, "b": 9}


def of_parts(top, belief=BETA, **more):
    nodes = {"Top": top}
    for name in top["supported_by"]:
        nodes |= {name: part(belief, supported_by=f"Sn{name}"), f"Sn{name}": campaign(0)}
    return case_of(**nodes | more)


def in_series(most=1e-3, **more):
    return of_parts(gate("series", "X", "Y", target={"pfd": most}), **more)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4])
def test_a_plan_is_within_one_percent_of_an_exhaustive_search(seed):
    case, costs, caps = seeded(seed)
    found, least = claimbound.plan(case, costs, caps=caps), exhaustive(case, costs, caps, steps=12)
    assert found.reachable == math.isfinite(least)
    if found.reachable:
        assert found.cost <= 1.01 * least
        assert all(found.extra[name] <= cap for name, cap in caps.items())
        demands = {
            f"{name}.evidence.demands": case.nodes[name].evidence.demands + extra
            for name, extra in found.extra.items()
        }
        assert claimbound.evaluate(claimbound.change(case, demands)).verdict == "met"


def test_a_long_series_shares_its_tests_by_the_roots_of_the_prices():
    prices = {f"SnP{k}": k * k for k in range(1, 9)}
    case = of_parts(gate("series", *(name[2:] for name in prices), target={"pfd": 1e-4}))
    # Lagrange: the least Σ c·m with Σ 1/m = t is (Σ √c)²/t.
    least = 36**2 / 1e-4 - 10 * sum(prices.values())
    assert claimbound.plan(case, prices).cost == pytest.approx(least, rel=2e-3)


@pytest.mark.parametrize("price", [3, 2])
def test_only_one_channel_of_an_unknown_pair_is_tested(price):
    case = of_parts(gate("1oo2", "X", "Y", target={"pfd": 1e-3}))
    found = claimbound.plan(case, {"SnX": price, "SnY": 2})
    assert (found.cost, sorted(found.extra.values())) == (1980, [0, 990])


def test_among_many_channels_the_one_that_leads_at_first_is_not_kept_if_another_ends_cheaper():
    names = [f"P{k}" for k in range(6)]
    case = of_parts(gate("1oo6", *names, target={"pfd": 1e-3}), SnP5=campaign(900))
    found = claimbound.plan(case, {f"Sn{name}": 1 for name in names} | {"SnP5": 10})
    assert (found.cost, found.extra["SnP5"]) == (900, 90)


def test_of_two_campaigns_for_one_belief_the_cheaper_is_bought_up_to_its_cap():
    top = part(BETA, supported_by=["Rig", "Site"], target={"pfd": 1e-3})
    case, costs = case_of(Top=top, Rig=campaign(0), Site=campaign(0)), {"Rig": 1, "Site": 5}
    assert claimbound.plan(case, costs).extra == {"Rig": 990, "Site": 0}
    for price in (1, 0):
        found = claimbound.plan(case, costs | {"Rig": price}, caps={"Rig": 600})
        assert found.extra == {"Rig": 600, "Site": 390}


def test_a_campaign_that_two_beliefs_share_is_paid_for_once():
    parts = dict.fromkeys("XY", part(BETA, supported_by="Sn"))
    case = case_of(Top=gate("series", "X", "Y", target={"pfd": 1e-3}), Sn=campaign(0), **parts)
    assert claimbound.plan(case, {"Sn": 1}).cost == 1990


def test_a_product_is_cheapest_where_the_spends_are_level():
    top = independent("1oo2", "X", "Y", target={"pfd": 1e-6})
    found = claimbound.plan(of_parts(top, A=assumption(1)), {"SnX": 1, "SnY": 4})
    assert found.cost == pytest.approx(1990 + 4 * 490, rel=1e-3)


def test_every_target_is_met_unless_one_node_is_named():
    case = claimbound.change(in_series(0.5), {"X.target.sil": 2, "Y.target.pfd": 0.02})
    costs = {"SnX": 1, "SnY": 1}
    assert claimbound.plan(case, costs).extra == {"SnX": 91, "SnY": 40}  # a SIL excludes its limit
    assert claimbound.plan(case, costs, node="Y").extra == {"SnX": 0, "SnY": 40}
    assert claimbound.plan(case, costs, node="Top").cost == 0


def test_hours_take_units_and_a_failure_is_priced():
    top = part({"model": "gamma", "a": 1, "b": 100}, supported_by="Sn", target={"rate": 1e-4})
    case = case_of(Top=top, Sn={"type": "solution", "evidence": {"hours": 0, "failures": 0}})
    found = claimbound.plan(case, {"Sn": "17520/yr"}, caps={"Sn": "3 years"})
    # The mean is (1 + failures)/(100 + hours).
    assert (found.cost, found.after_failure["Sn"].cost) == pytest.approx((19_800, 20_000), rel=1e-4)
    further = claimbound.plan(case, {"Sn": 2}, caps={"Sn": "2 years"}).after_failure["Sn"]
    assert "The cap on Sn" in further.reason


def test_counts_from_a_log_are_added_to(tmp_path):
    (tmp_path / "log.csv").write_text("id,outcome\n1,pass\n2,fail\n3,pass\n")
    nodes = {
        "Top": part(BETA, supported_by="Sn", target={"pfd": 1e-3}),
        "Sn": {"type": "solution", "evidence": {"log": "log.csv"}},
    }
    (tmp_path / "case.json").write_text(json.dumps({"format": 1, "nodes": nodes}))
    found = claimbound.plan(claimbound.load(tmp_path / "case.json"), {"Sn": 1})
    # The mean is (1 + failures)/(10 + demands), and the failure is itself a demand.
    assert (found.cost, found.after_failure["Sn"].cost) == (1987, 999)


@pytest.mark.parametrize(
    ("changes", "costs", "caps", "why"),
    [
        ({}, ["SnX", "SnY"], {"SnX": 500, "SnY": 10**6}, "The cap on SnX allows"),
        ({}, ["SnX", "SnY"], {"SnX": 1500, "SnY": 1500}, "The caps on SnX, SnY allow"),
        ({}, ["SnX"], {}, "give a cost for SnY"),
        ({"Y.claim_limit": 0.01}, ["SnX", "SnY"], {"SnX": 5}, "the claim limit of 0.01 on Y"),
        ({"SnY.defeated": True}, ["SnX", "SnY"], {}, "the defeat of SnY"),
    ],
)
def test_what_caps_the_result_is_named(changes, costs, caps, why):
    case = claimbound.change(in_series(), changes)
    found = claimbound.plan(case, dict.fromkeys(costs, 1), caps=caps).to_dict()
    assert (found["reachable"], found["cost"], found["extra"]) == (False, None, None)
    assert why in found["reason"]


@pytest.mark.parametrize(
    ("costs", "caps", "code"),
    [
        ({}, {}, "bad-option"),
        ({"SnX": 0}, {}, "bad-option"),
        ({"SnX": -1}, {}, "number-range"),
        ({"SnX": math.nan}, {}, "not-a-number"),
        ({"SnX": "5/yr"}, {}, "mixed-units"),
        ({"X": 1}, {}, "bad-option"),
        ({"Sn": 1}, {}, "unknown-id"),
        ({"SnX": 1}, {"SnX": 2.5}, "not-whole"),
        ({"SnX": 1}, {"SnY": 5}, "bad-option"),
    ],
)
def test_bad_costs_and_caps_are_refused(costs, caps, code):
    assert codes(errors_of(claimbound.plan, in_series(), costs, caps=caps)) == [code]


def test_a_chosen_prior_and_a_challenge_are_said_beside_the_answer(tmp_path):
    case = in_series(Doubt={"type": "counter-goal", "text": "Stale", "challenges": "X"})
    claimbound.convert(case, tmp_path / "case.yaml")
    said = run("plan", tmp_path / "case.yaml", "--cost", "SnX=1", "--cost", "SnY=1").output
    assert "An open challenge stands against Top" in said
    assert "chosen prior" in said


def test_the_command_prints_json_and_plots(tmp_path):
    done = run("plan", EXAMPLE, *PRICES[:2], *PRICES[4:], "--json", "-o", tmp_path / "plan.svg")
    found = json.loads(done.stdout)
    assert (done.exit_code, found["nodes"]["Trip"]["verdict"]) == (0, "met")
    assert found["cost"] == 2 * found["extra"]["Simulator"] + 40 * found["extra"]["Strokes"]
    assert "no `floor`" in found["after_failure"]["Strokes"]["reason"]
    assert "stated target" in (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert run("plan", EXAMPLE, *PRICES, "--cap", "Strokes=1").exit_code == 1
    assert run("plan", EXAMPLE, *PRICES, "--cost", "Rig=1").exit_code == 2


def test_the_curve_gives_the_cost_at_each_level():
    case = of_parts(gate("series", "X", target={"pfd": 1e-3}))
    curve = cost_curve(claimbound.plan(case, {"SnX": 3}))
    assert curve.levels[0] < 1e-3 < curve.levels[-1]
    assert curve.costs == pytest.approx(3 * (1 / curve.levels - 10), abs=3)
