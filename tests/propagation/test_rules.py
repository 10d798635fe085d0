"""Each rule, and each place where two meet, against a derivation by hand."""

import itertools
import math
import random

import numpy as np
import pytest

import claimbound
from claimbound.propagation.exact import formulas
from tests.support import (
    assert_bound,
    assumption,
    campaign,
    codes,
    gate,
    independent,
    part,
    result_of,
)

SURE = assumption(1)


def claim(level, confidence=0.5, unit="pfd"):
    return {"claim": {unit: level, "confidence": confidence}}


def believed(pfd, confidence, **more):
    return part({"pfd": pfd, "confidence": confidence}, **more)


def rate(value, **more):
    return part({"rate": value}, **more)


def test_a_part_in_series_twice_counts_once():
    result = result_of(
        G=gate("series", "L", "R"),
        L=gate("series", "S", "P"),
        R=gate("series", "S", "Q"),
        S=part(0.01),
        P=part(0.002),
        Q=part(0.003),
    )
    assert_bound(result["G"].pfd, 0.015)


def test_a_shared_redundant_pair_keeps_its_redundancy():
    result = result_of(
        G=independent("1oo2", "L", "R"),
        L=gate("series", "S", "P"),
        R=gate("series", "S", "Q"),
        S=independent("1oo2", "S1", "S2"),
        **{name: part(0.01) for name in ("S1", "S2", "P", "Q")},
        A=SURE,
    )
    assert_bound(result["G"].pfd, 2e-4)


def test_a_claim_limit_above_a_shared_part_still_binds():
    channel = {"claim_limit": 0.01}
    result = result_of(
        G=independent("1oo2", "L", "R"),
        L=independent("series", "S", "P", **channel),
        R=independent("series", "S", "Q", **channel),
        **{name: part(1e-6) for name in "SPQ"},
        A=SURE,
    )
    assert_bound(result["G"].pfd, 1e-6 + 0.01 * 0.01)


def test_a_claim_limit_acts_on_each_side_before_the_weighting():
    result = result_of(
        G=independent("1oo2", "P", "Q", claim_limit=1e-5),
        P=part(1e-3),
        Q=part(1e-3),
        A=assumption(0.99),
    )
    assert_bound(result["G"].pfd, 0.99 * 1e-5 + 0.01 * 1e-3)


@pytest.mark.parametrize(("level", "doubt"), [(0.9e-4, 1), (1e-4, 0)])
def test_no_claim_below_a_claim_limit_is_believed(level, doubt):
    assert result_of(G=part(1e-6, claim_limit=1e-4, target=claim(level)))["G"].doubt == doubt


def test_two_assumptions_on_one_node_may_never_be_false_together():
    result = result_of(G=part(0, in_context_of=["A", "B"]), A=assumption(0.9), B=assumption(0.9))
    assert_bound(result["G"].pfd, 0.2)


def test_one_assumption_at_two_levels_is_charged_once():
    result = result_of(
        G=gate("series", "P", in_context_of="A"), P=part(0.01, in_context_of="A"), A=assumption(0.9)
    )
    assert_bound(result["G"].pfd, 0.9 * 0.01 + 0.1)


def test_an_assumption_beneath_a_belief_is_charged_to_it():
    result = result_of(
        {"demands": 10},
        G=part(0.01, supported_by="Sub"),
        Sub={"type": "goal", "in_context_of": "A"},
        A=assumption(0.99),
    )
    assert_bound(result["G"].pfd, 0.99 * 0.01 + 0.01)
    assert_bound(result["G"].mission_failure, 0.99 * (1 - 0.99**10) + 0.01)


def test_an_assuming_assumption_has_only_that_role_on_its_node():
    nodes = {"P": part(0.01), "Q": part(0.01), "A": assumption(0.9)}
    result = result_of(G=independent("1oo2", "P", "Q", in_context_of="A"), **nodes)
    assert_bound(result["G"].pfd, 0.9 * 1e-4 + 0.1 * 0.01)


def test_an_assumption_in_both_roles_is_one_event():
    result = result_of(
        G=independent("1oo2", "P", "Q"),
        P=part(0.01, in_context_of="A"),
        Q=part(0.5),
        A=assumption(0.9),
    )
    assert_bound(result["G"].pfd, 0.9 * 0.01 * 0.5 + 0.1 * 0.5)


def test_doubting_an_assumption_in_both_roles_does_not_help():
    def pfd(confidence):
        return result_of(
            G=gate("1oo2", "P", "Q", in_context_of="A"),
            P=part({"fault_free": 0.5}, supported_by="SnP"),
            Q=part(1e-3, supported_by="SnQ"),
            SnP=campaign(100_000, assuming="B"),
            SnQ=campaign(10, assuming="A"),
            A=assumption(confidence),
            B=assumption(0.99),
        )["G"].pfd

    assert pfd(0.999999) >= pfd(1)


def test_beta_does_not_charge_a_shared_assumption_again():
    channels = {name: part(1e-3, in_context_of="B") for name in "PQ"}
    result = result_of(
        G=independent("1oo2", *channels, beta=0.1), **channels, A=SURE, B=assumption(0.99)
    )
    assert_bound(result["G"].pfd, 0.01 + 1e-6 + 1e-4)


def test_an_unshared_assumption_beside_a_shared_one_keeps_the_exact_value():
    result = result_of(
        G=independent("1oo3", "P", "Q", "R"),
        P=part(0, in_context_of=["B", "C"]),
        Q=part(0.5, in_context_of="B"),
        R=part(0.1),
        A=SURE,
        B=assumption(0.8),
        C=assumption(0.7),
    )
    # At worst C is false only while B is true.
    assert_bound(result["G"].pfd, (0.2 + 0.3 * 0.5) * 0.1)


def test_a_contradiction_on_the_false_side_of_an_assumption_is_reported():
    evidence = {"type": "solution", "evidence": {"hours": 20_000, "failures": 1, "assuming": "A"}}
    result = result_of(G=rate(1e-4, supported_by="Sn"), Sn=evidence, A=assumption(0.99))
    assert (result["G"].rate, codes(result.diagnostics)) == (math.inf, ["contradicted-belief"])


def test_past_six_assumptions_any_one_is_charged_as_all():
    nodes = {"G": independent("1oo2", "P", "Pairs"), "P": part(0.1), "A": assumption(0.999)}
    nodes["Pairs"] = gate("series", *(f"G{k}" for k in range(6)))
    for k in range(6):
        nodes[f"G{k}"] = independent("1oo2", f"L{k}", f"R{k}", assuming=f"A{k}")
        nodes |= {f"L{k}": part(0.1), f"R{k}": part(0.1), f"A{k}": assumption(0.999)}
    result = result_of(**nodes)
    assert_bound(result["G"].pfd, 0.993 * 0.1 * 0.06 + 0.007 * 0.1)
    assert codes(result.diagnostics) == ["many-assumptions"]


@pytest.mark.parametrize("defeated", ["P", "Report", "Sub", "Scope", "Trusted"])
def test_defeat_fails_the_nearest_quantified_node_and_no_other(defeated):
    nodes = {
        "G": gate("1oo2", "P", "Q"),
        "P": part(0.001, supported_by=["Sub", "Trusted"], in_context_of="Scope"),
        "Sub": {"type": "goal", "supported_by": "Report"},
        "Trusted": {"type": "goal", "qualitative": True},
        "Report": {"type": "solution"},
        "Scope": {"type": "context"},
        "Q": part(0.01),
    }
    nodes[defeated]["defeated"] = True
    result = result_of(**nodes)
    assert (result["P"].pfd, result["G"].pfd) == (1, 0.01)


def test_a_defeated_link_fails_the_node_that_relied_on_it():
    assert result_of(G=gate("series", "P", defeated_links="P"), P=part(0.01))["G"].pfd == 1


def test_defeated_evidence_keeps_its_failures():
    result = result_of(
        G=part({"pfd": 1e-3, "confidence": 0.99}, supported_by=["Good", "Bad"]),
        Good=campaign(10**6),
        Bad=campaign(10, 1) | {"defeated": True},
    )
    assert result["G"].pfd == 1


def test_evidence_reached_twice_counts_once():
    result = result_of(
        G=believed(5e-4, 0.99, supported_by=["L", "R"]),
        **{name: {"type": "goal", "supported_by": "Sn"} for name in "LR"},
        Sn=campaign(50),
    )
    assert result["G"].pfd == pytest.approx(0.000573, abs=5e-7)  # Bishop et al. 2011, Table 1


@pytest.mark.parametrize(("defeated", "challenged"), [(False, True), (True, False)])
def test_a_challenge_marks_every_verdict_above_it_and_changes_no_figure(defeated, challenged):
    result = result_of(
        G=gate("series", "P", "Q", target={"pfd": 0.1}),
        P=part(0.01),
        Q=part(0.02),
        CG={"type": "counter-goal", "challenges": "P", "defeated": defeated},
    )
    assert (result["G"].verdict, result["G"].pfd) == ("met", 0.03)
    assert [result[name].challenged for name in "GPQ"] == [challenged, challenged, False]


def test_an_uncertain_claim_that_the_evidence_goes_against_only_warns():
    belief = {"claims": [{"pfd": 1e-5, "confidence": 0.9}, {"pfd": 0.1, "confidence": 1}]}
    result = result_of(G=part(belief, supported_by="Sn"), Sn=campaign(1000, 5))
    assert (result["G"].pfd, codes(result.diagnostics)) == (0.1, ["doubtful-claim"])


def test_a_contradicted_belief_has_no_worst_prior():
    result = result_of(G=part({"fault_free": 1}, supported_by="Sn"), Sn=campaign(1000, 1))
    assert (result["G"].pfd, result["G"].worst_priors) == (1, {})
    assert codes(result.diagnostics) == ["contradicted-belief"]


@pytest.mark.parametrize(("wanted", "verdict"), [(3e-4, "met"), (2.99999e-4, "not-met")])
def test_verdicts_ignore_dust_and_nothing_more(wanted, verdict):
    result = result_of(
        G=gate("series", "P", "Q", target={"pfd": wanted}), P=part(1e-4), Q=part(2e-4)
    )
    assert result.verdict == verdict


@pytest.mark.parametrize(("pfd", "verdict"), [(1e-12, "met"), (1.01e-12, "not-met")])
def test_survival_is_judged_on_the_small_side(pfd, verdict):
    assert (
        result_of({"demands": 1}, G=part(pfd, target={"survival": 0.999999999999})).verdict
        == verdict
    )


def test_a_product_never_underflows_to_zero():
    assert (
        result_of(G=independent("1oo2", "P", "Q"), P=part(1e-200), Q=part(1e-200), A=SURE)["G"].pfd
        > 0
    )


def test_a_quotient_never_underflows_to_zero():
    gamma = {"model": "gamma", "a": 1e-300, "b": 1e30}
    found = result_of({"hours": 1e-300}, G=part(gamma, target=claim(1e30, 1, "rate")))["G"]
    assert (found.doubt > 0, found.mission_failure > 0, found.verdict) == (True, True, "not-met")

    fixing = {"model": "fault-fixing", "faults": 1, "p_fix": 1, "p_accident": 1, "rate": 1e-300}
    fixing |= {"fix_months": 0, "fleet": {"units": 1, "utilisation": 1, "months": 1}}
    assert result_of({"hours": 1e-300}, G=part(fixing))["G"].rate > 0


class TestDoubt:
    def test_stated_claims_add_in_series(self):
        result = result_of(
            G=gate("series", "P", "Q", "R", target=claim(1.537e-3)),
            P=believed(1e-3, 0.99),
            Q=believed(2.37e-4, 0.95),
            R=believed(3e-4, 0.99),
        )
        assert_bound(result["G"].doubt, 0.07)

    def test_the_stated_claims_of_many_children_are_all_tried_together(self):
        parts = {f"P{k:02}": believed(k * k * 1e-6, 0.999) for k in range(1, 17)}
        assert_bound(
            result_of(G=gate("series", *parts, target=claim(1496e-6)), **parts)["G"].doubt, 0.016
        )

    def test_a_wide_vote_can_leave_most_channels_out(self):
        parts = {f"P{k}": believed(1e-4, 0.999) if k < 2 else believed(0.1, 0.9) for k in range(8)}
        assert_bound(
            result_of(G=gate("2oo8", *parts, target=claim(2e-4)), **parts)["G"].doubt, 0.002
        )

    def test_claims_multiply_when_failures_are_independent_and_doubts_are_weighted(self):
        result = result_of(
            G=gate("1oo2", "P", "Q", dependence="independent-failures", target=claim(3e-7)),
            P=believed(1e-3, 0.99),
            Q=believed(3e-4, 0.98),
            A=assumption(0.9),
        )
        assert_bound(result["G"].doubt, 0.9 * 0.03 + 0.1)

    @pytest.mark.parametrize(("dependence", "doubt"), [(None, 0.01), ("independent", 0.01 * 0.02)])
    def test_either_channel_alone_meets_a_weak_claim(self, dependence, doubt):
        nodes = {"P": believed(1e-3, 0.99), "Q": believed(1e-3, 0.98)} | (
            {"A": SURE} if dependence else {}
        )
        result = result_of(
            G=gate("1oo2", "P", "Q", dependence=dependence, target=claim(1e-3)), **nodes
        )
        assert_bound(result["G"].doubt, doubt)

    @pytest.mark.parametrize(("level", "doubted"), [(1.5e-3, 3), (2e-3, 2)])
    def test_a_vote_can_leave_a_channel_out(self, level, doubted):
        parts = {name: believed(1e-3, 0.99) for name in "PQR"}
        result = result_of(G=gate("2oo3", *parts, target=claim(level)), **parts)
        assert_bound(result["G"].doubt, 0.01 * doubted)

    def test_an_independent_vote_uses_the_stated_claims(self):
        parts = {name: believed(1e-3, 0.99) for name in "PQR"}
        result = result_of(G=independent("2oo3", *parts, target=claim(2.998e-6)), **parts, A=SURE)
        assert_bound(result["G"].doubt, 0.03)

    @pytest.mark.parametrize("count", [2, 3, 7])
    def test_the_even_split_is_tried(self, count):
        nodes = {f"P{k}": part({"fault_free": 0.9}, supported_by=f"Sn{k}") for k in range(count)}
        top = gate("series", *nodes, target=claim(1e-2))
        result = result_of(G=top, **nodes, **{f"Sn{k}": campaign(5000) for k in range(count)})
        unrefuted = 0.1 * (1 - 1e-2 / count) ** 5000
        assert_bound(result["G"].doubt, count * unrefuted / (0.9 + unrefuted))


class TestRates:
    def test_rates_add_in_series(self):
        result = result_of({"hours": 1000}, G=gate("series", "P", "Q"), P=rate(1e-5), Q=rate(2e-5))
        assert_bound(result["G"].rate, 3e-5)
        assert_bound(result["G"].mission_failure, -math.expm1(-0.03))

    def test_protection_earns_nothing_without_independence(self):
        assert result_of(G=gate("protected", "P", "D"), P=part(1e-3), D=rate(0.1))["G"].rate == 0.1

    def test_a_doubted_context_leaves_the_mission_bound_useful(self):
        result = result_of(
            {"hours": 1e5},
            G=independent("protected", "D", "P"),
            D=rate(1e-3, in_context_of="B"),
            P=part(1e-4),
            A=SURE,
            B=assumption(0.999),
        )
        assert result["G"].rate == math.inf
        assert result.to_dict()["nodes"]["G"]["rate"] is None
        failure = -math.expm1(-0.01)
        assert_bound(result["G"].mission_failure, 0.999 * failure + 0.001, failure + 0.001)

    def test_one_protection_used_twice_is_not_squared(self):
        result = result_of(
            G=independent("protected", "Inner", "P"),
            Inner=independent("protected", "D", "P"),
            D=rate(1.0),
            P=part(1e-3),
            A=SURE,
        )
        assert_bound(result["G"].rate, 1e-3)

    def test_a_missing_branch_leaves_a_rate_unbounded(self):
        assert (
            result_of(G=gate("series", "P", "Q"), P=rate(1e-5), Q={"type": "goal"})["G"].rate
            == math.inf
        )

    def test_above_fault_fixing_only_the_expected_count_bounds_the_mission(self):
        fixing = {
            "model": "fault-fixing",
            "faults": 1,
            "p_fix": 0.1,
            "p_accident": 0.1,
            "rate": 1e-2,
        }
        fixing |= {"fix_months": 0, "fleet": {"units": 10, "utilisation": 1, "months": 12}}
        result = result_of(
            G=independent("protected", "D", "P"), D=part(fixing), P=part(0.5), A=SURE
        )
        assert_bound(result["G"].mission_failure, 0.5)


class TestExactValues:
    @pytest.mark.parametrize("seed", range(25))
    def test_independent_gates_over_shared_parts_match_enumeration(self, seed):
        rng = random.Random(seed)
        pfds = {f"P{k}": round(rng.uniform(0.01, 0.4), 3) for k in range(6)}
        gates = {}
        for k in range(5):
            children = rng.sample([*pfds, *gates], rng.randint(2, 4))
            gates[f"G{k}"] = (rng.randint(1, len(children)), children)
        unused = [n for n in [*pfds, *gates] if not any(n in used for _, used in gates.values())]
        gates["Top"] = (rng.randint(1, len(unused)), unused)
        truth = 0.0
        for outcome in itertools.product([False, True], repeat=6):
            works = dict(zip(pfds, outcome, strict=True))
            chance = math.prod(1 - pfds[n] if works[n] else pfds[n] for n in pfds)
            for name, (needed, children) in gates.items():
                works[name] = sum(works[child] for child in children) >= needed
            truth += chance * (not works["Top"])
        nodes = {
            n: independent(f"{m}oo{len(children)}", *children) for n, (m, children) in gates.items()
        }
        result = result_of(**nodes, **{n: part(p) for n, p in pfds.items()}, A=SURE)
        assert_bound(result["Top"].pfd, truth)

    @staticmethod
    def ring(count):
        """Each line is lost when two neighbouring supplies are, and every line is needed."""
        names = [f"S{k}" for k in random.Random(1).sample(range(count), count)]
        lines = {
            f"L{name}": independent("1oo2", name, names[k - 1]) for k, name in enumerate(names)
        }
        supplies = {name: part(0.01) for name in names}
        return result_of(G=independent("series", *lines), **lines, **supplies, A=SURE)

    def test_300_shared_parts_match_a_transfer_matrix(self):
        no_two_together = np.linalg.matrix_power([[0.99, 0.01], [0.99, 0]], 300).trace()
        result = self.ring(300)
        assert_bound(result["G"].pfd, 1 - no_two_together)
        assert result.diagnostics == ()

    def test_past_the_size_limit_it_falls_back_and_says_so(self, monkeypatch):
        monkeypatch.setattr(formulas, "MAX_DIAGRAM_NODES", 100)
        result = self.ring(300)
        assert_bound(result["G"].pfd, 300 * 1e-4)
        assert codes(result.diagnostics) == ["exact-too-large"]


def test_a_ladder_of_60_diamonds_counts_each_part_once():
    nodes = {"T60": part(1e-6)}
    for k in range(60):
        nodes[f"T{k}"] = gate("series", f"L{k}", f"R{k}")
        for side in "LR":
            nodes[f"{side}{k}"] = gate("series", f"T{k + 1}", f"P{side}{k}")
            nodes[f"P{side}{k}"] = part(1e-6)
    assert_bound(result_of(**nodes)["T0"].pfd, 121e-6)


def test_sharing_too_far_down_falls_back_to_series_and_says_so():
    nodes = {f"H{k}": gate("series", f"H{k + 1}" if k < 300 else "P0") for k in range(301)}
    parts = {name: part(0.1, in_context_of="B") for name in ("P0", "P1")}
    result = result_of(
        G=independent("1oo2", "H0", "P1"), **nodes, **parts, A=SURE, B=assumption(0.99)
    )
    assert_bound(result["G"].pfd, 0.01 + 0.01)
    assert codes(result.diagnostics) == ["exact-too-large"]


def test_an_argument_5000_levels_deep_needs_no_recursion():
    nodes = {f"G{k}": gate("series", f"G{k + 1}") for k in range(5000)}
    result = result_of(**nodes, G5000=part(1e-3))
    assert result["G0"].pfd == 1e-3
    assert "G5000" in claimbound.explain(result, "G4990")
