"""Solving, against derivations by hand."""

import pytest

import claimbound
from tests.support import (
    assumption,
    campaign,
    case_of,
    codes,
    errors_of,
    gate,
    independent,
    part,
)


class TestSolve:
    def test_fewest_demands(self):
        belief, target = (
            {"model": "beta", "a": 1, "b": 1},
            {"claim": {"pfd": 1e-3, "confidence": 0.99}},
        )
        answer = claimbound.solve(
            case_of(G=part(belief, target=target, supported_by="Sn"), Sn=campaign(0)),
            "Sn.evidence.demands",
        )
        assert (answer.value, answer.neighbour) == (4602, 4601)

    def test_fewest_hours(self):
        evidence = {"type": "solution", "evidence": {"hours": 1, "failures": 2}}
        case = case_of(
            G=part({"model": "gamma", "a": 1, "b": 0}, target={"rate": 1e-4}, supported_by="Sn"),
            Sn=evidence,
        )
        assert claimbound.solve(case, "Sn.evidence.hours").value == 30_000

    def test_least_confidence_and_weakest_claim(self):
        # Bishop et al. (2011), section 2.1: x + y − xy = 1e-3.
        case = case_of(G=part({"pfd": 1e-4, "confidence": 0.9995}, target={"pfd": 1e-3}))
        assert 1 - claimbound.solve(case, "G.belief.confidence").value == pytest.approx(
            9e-4 / 0.9999, rel=1e-7
        )
        assert claimbound.solve(case, "G.belief.pfd").value == pytest.approx(
            5e-4 / 0.9995, rel=1e-7
        )

    def test_a_narrow_window_between_contradiction_and_the_target_is_found(self):
        # Five failures in 1,000 contradict any certain claim below 7.41e-4.
        case = case_of(G=part(0.1, target={"pfd": 7.6e-4}, supported_by="Sn"), Sn=campaign(1000, 5))
        assert claimbound.solve(case, "G.belief.pfd").value == 7.6e-4

    @pytest.mark.parametrize(
        ("nodes", "reason", "best"),
        [
            (
                {"G": part({"fault_free": 0.5}, claim_limit=1e-4, supported_by="Sn")},
                "the claim limit of 0.0001 on G",
                1e-4,
            ),
            (
                {"G": part({"pfd": 1e-3, "confidence": 0.9}, supported_by="Sn")},
                "no chance of being fault-free",
                1e-3,
            ),
            (
                {
                    "G": part({"fault_free": 0.5}, supported_by="Sn", in_context_of="A"),
                    "A": assumption(0.999),
                },
                "doubted assumption A",
                1e-3,
            ),
            (
                {
                    "G": independent("1oo2", "L", "R"),
                    "L": gate("series", "S", "P"),
                    "R": gate("series", "S", "Q"),
                    "S": part(1e-3),
                }
                | {
                    "P": part({"fault_free": 0.5}, supported_by="Sn"),
                    "Q": part(0.1),
                    "A": assumption(1),
                },
                "the shared part S",
                1e-3,
            ),
        ],
    )
    def test_when_no_value_will_do_it_says_what_caps_the_result(self, nodes, reason, best):
        case = claimbound.change(case_of(**nodes, Sn=campaign(10)), {"G.target.pfd": 1e-6})
        answer = claimbound.solve(case, "Sn.evidence.demands")
        assert (answer.reachable, answer.value) == (False, None)
        assert reason in answer.reason
        assert answer.result["G"].pfd == pytest.approx(best)

    @pytest.mark.parametrize(
        ("defeated", "path", "reason"),
        [
            (True, "Sn.evidence.demands", "the defeat of Sn"),
            (False, "G.belief.pfd", "the doubt left"),
        ],
    )
    def test_a_claim_that_is_strong_enough_is_not_blamed(self, defeated, path, reason):
        goal = part({"pfd": 1e-5, "confidence": 0.9}, target={"pfd": 1e-4}, supported_by="Sn")
        assert (
            reason
            in claimbound.solve(
                case_of(G=goal, Sn=campaign(10) | {"defeated": defeated}), path
            ).reason
        )

    def test_it_needs_a_target(self):
        assert codes(errors_of(claimbound.solve, case_of(G=part(0.1)), "G.belief.pfd")) == [
            "no-target"
        ]
