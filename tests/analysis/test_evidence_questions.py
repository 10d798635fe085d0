"""What-if questions about derived beliefs, legs, plain claims, objections and excused failures."""

import json
import math
import random

import numpy as np
import pytest

import claimbound
from claimbound.render.documents.terminal import as_text
from claimbound.render.plots.tornado import tornado_figure
from claimbound.render.wording import answers
from tests.analysis import evidence_cases as cases
from tests.analysis.test_agreement import assert_sweep_agrees
from tests.support import REFERENCE, campaign, case_of, codes, errors_of, part, run

REAL = REFERENCE / "real-cases"


def words(content):
    return " ".join(as_text(content).split())


@pytest.mark.parametrize("build", cases.CASES)
def test_sweeps_match_evaluate(build):
    case, rng = build(), random.Random(build.__name__)
    options = list(cases.parameters(case).items())
    if build in (cases.whole, cases.whole_with_a_claim):  # these are slow
        options = rng.sample([one for one in options if one[0].startswith(("G.", "Sn."))], 3)
    for path, values in options:
        assert_sweep_agrees(case, {path: values})
    assert_sweep_agrees(case, dict(rng.sample(options, 2)))


def test_a_failure_reaches_other_legs_only_at_the_points_that_have_one():
    case = claimbound.load(REAL / "legs-failed.yaml")
    assert_sweep_agrees(case, {"Sn1.evidence.failures": [0, 1, 2]})
    assert_sweep_agrees(cases.legs(), {"SnV.evidence.failures": [0, 1], "A.confidence": [0.5, 1]})


def test_no_more_failures_can_be_excused_than_were_seen():
    vary = {"Sn.evidence.failures": [0, 1], "Sn.evidence.excused.failures": [0, 1]}
    invalid = claimbound.sweep(cases.legs(), vary).verdicts == "invalid"
    assert invalid.tolist() == [[False, True], [False, False]]
    assert_sweep_agrees(cases.legs(), vary)


@pytest.mark.parametrize("build", [one for one in cases.CASES if one != cases.whole_with_a_claim])
def test_sensitivities_match_evaluate(build):
    case = build()
    answer = claimbound.sensitivity(case)
    for effect in (effect for item in answer.items for effect in item.effects.values()):
        found = claimbound.evaluate(claimbound.change(case, effect.changes))["G"]
        assert effect.value == pytest.approx(getattr(found, answer.measure), rel=1e-9, abs=0)
        assert bool(effect.breaks) == (answer.baseline.verdict == "met" != found.verdict)


def test_a_perfect_leg_has_failed_in_no_other_leg():
    answer = claimbound.sensitivity(claimbound.load(REAL / "legs-failed.yaml"))
    assert next(item for item in answer.items if item.node == "V").effects["perfect"].value == 0


def test_plain_claims_are_ranked_by_doubt():
    answer = claimbound.sensitivity(cases.plain())
    assert answer.value == pytest.approx(0.05 + 0.03 + 0.01 + 0.1 * 0.2)
    assert [item.node for item in answer.items] == ["SnC", "CG", "S", "SnA", "SnB", "A"]
    objection = [effect.value for effect in answer.items[1].effects.values()]
    assert objection == pytest.approx([1, 0.38, 0.08])


@pytest.mark.parametrize(
    ("path", "value"), [("CG.confidence", 0.12), ("SnC.confidence", 0.86), ("S.confidence", 0.9)]
)
def test_a_plain_case_can_spare_what_its_target_leaves(path, value):
    assert claimbound.solve(cases.plain(), path).value == pytest.approx(value)


@pytest.mark.parametrize(("confidence", "millions"), [(0.99, 19), (0.8, 175)])
def test_the_miles_that_a_new_version_needs(confidence, millions):
    answer = claimbound.solve(cases.new_version(confidence), "Sn.evidence.demands")
    assert math.ceil(answer.value / 1e6) == millions
    assert answer.neighbour == answer.value - 1
    # The worst prior has the old record's doubt, and the chance of being worse, above every level.
    levels = np.linspace(1.09e-10, 1.09e-8, 100_001)
    odds = np.exp(-69_244_000 * (levels - levels[0])) / 9
    above = odds / (1 + odds) + 1 - confidence
    likelihood = np.exp(-answer.value * levels)
    within = -np.diff(above, prepend=1) @ likelihood
    exact = 1 / (1 + within / (above[-1] * likelihood[-1]))
    assert 0.0499 < exact <= 0.05


def test_the_system_tests_that_are_needed():
    case = claimbound.change(claimbound.load(REAL / "whole-tested.yaml"), {"G1.target.pfd": 4e-4})
    needed = claimbound.solve(case, "Sn1.evidence.demands").value
    # The parts are 0.76 sure of 3e-4.
    before, after = claimbound.worst_case_pfd([(3e-4, 0.76)], demands=[needed - 1, needed]).bound
    assert after <= 4e-4 < before


def test_the_fewest_failures_that_must_be_excused():
    case = claimbound.change(claimbound.load(REAL / "excused.yaml"), {"G1.target.pfd": 3e-3})
    answer = claimbound.solve(case, "Sn1.evidence.excused.failures")
    assert (answer.value, answer.neighbour) == (6000, 5999)


@pytest.mark.parametrize(
    ("build", "changes", "path", "cause"),
    [
        (cases.plain, {"CG.confidence": 0.3}, "SnA.confidence", "the objection CG"),
        (cases.plain, {"SnC.confidence": 0.5}, "CG.confidence", "the doubt in SnC"),
        (cases.plain, {"S.confidence": 0.5}, "CG.confidence", "the doubt in S."),
        (cases.new_version, {"G.belief.floor": 1e-7}, "Sn.evidence.demands", "floor of 1e-07 on G"),
        (
            cases.new_version,
            {"G.belief.confidence": 0.5},
            "SnOld.evidence.demands",
            "no worse than",
        ),
        (cases.part_used_twice, {"Sn.evidence.failures": 1}, "A.confidence", "its figure predates"),
        (cases.legs, {"G.target.pfd": 1e-9}, "V.confidence", "in another leg"),
        (cases.proof_tested_successor, {"G.target.sil": 4}, "Sn.evidence.hours", "on Old"),
    ],
)
def test_what_caps_the_result(build, changes, path, cause):
    answer = claimbound.solve(claimbound.change(build(), changes), path)
    assert cause in answer.reason


@pytest.mark.parametrize(
    ("path", "shown_at"), [("G.confidence", 1), ("C.confidence", 0), ("P.belief.pfd", 1e-3)]
)
def test_a_value_that_makes_no_difference_is_not_shown_at_its_worst(path, shown_at):
    case = case_of(
        G=cases.goal("P", "Sn", belief={"from": "parts"}, confidence=0.999, target={"pfd": 0.1}),
        P=part({"pfd": 1e-3, "confidence": 0.9}),
        C={"type": "counter-goal", "confidence": 0.01, "challenges": ["G"]},
        Sn=campaign(1000, 1),
    )
    answer = claimbound.solve(case, path)
    assert (answer.value, answer.best_value) == (None, shown_at)
    assert "the failures seen at G, whose belief has no `floor`" in answer.reason


def test_a_plain_case_has_no_column_for_failures_and_no_doubt_past_1():
    ranking = claimbound.sensitivity(claimbound.load(REAL / "plain-claims.yaml"))
    table = words(answers.sensitivity_content(ranking))
    assert "Struck out" in table
    assert "One more failure" not in table
    assert tornado_figure(ranking).axes[0].get_xlim()[1] == 1


class TestBestTarget:
    def test_the_classical_claim(self):
        exact = 1 - 0.01 ** (1 / 46_050)
        answer = claimbound.solve(cases.classical(), "G.target.claim.pfd")
        assert answer.neighbour < exact <= answer.value < 1e-4
        assert answer.value == pytest.approx(exact, rel=1e-7)
        assert "chosen prior" in words(answers.solution_content(answer))

    @pytest.mark.parametrize(
        ("key", "value"),
        [("pfd", 1e-3), ("sil", 2), ("survival", 0.999**10)],
    )
    def test_a_target_that_the_case_does_not_have_yet(self, key, value):
        answer = claimbound.solve(case_of({"demands": 10}, G=part(1e-3)), f"G.target.{key}")
        assert answer.value == pytest.approx(value, rel=1e-8)

    @pytest.mark.parametrize(
        ("build", "key"),
        [
            (cases.whole, "pfd"),
            (cases.whole, "survival"),
            (cases.whole_with_a_claim, "claim.confidence"),
            (cases.new_version, "claim.pfd"),
            (cases.proof_tested_successor, "sil"),
            (cases.legs, "pfd"),
            (cases.plain, "confidence"),
        ],
    )
    def test_the_answer_is_met_and_its_neighbour_is_not(self, build, key):
        case, path = build(), f"G.target.{key}"
        answer = claimbound.solve(case, path)
        for value, verdict in ((answer.value, "met"), (answer.neighbour, "not-met")):
            assert claimbound.evaluate(claimbound.change(case, {path: value})).verdict == verdict

    def test_rates(self):
        hours = {"type": "solution", "evidence": {"hours": 1e6, "failures": 0}}
        wanted = {"claim": {"rate": 1, "confidence": 0.95}}
        case = case_of(G=cases.goal("Sn", belief={"model": "classical"}, target=wanted), Sn=hours)
        assert claimbound.solve(case, "G.target.rate").value == pytest.approx(1e-6)
        assert claimbound.solve(case, "G.target.claim.rate").value == 2.9957323e-6  # ln 20, up

    def test_total_doubt_leaves_no_confidence(self):
        case = claimbound.change(cases.plain(), {"SnC.defeated": True})
        answer = claimbound.solve(case, "G.target.confidence")
        assert answer.value == 0
        assert "nothing can be claimed" in words(answers.solution_content(answer))

    def test_a_bound_of_1_is_not_rounded_down(self):
        assert claimbound.solve(case_of(G=part(1)), "G.target.pfd").value == 1

    def test_an_unbounded_rate_or_a_poor_pfd_meets_nothing(self):
        unbounded = case_of(G=cases.sure(1e-6, 0.9, unit="rate"))
        assert not claimbound.solve(unbounded, "G.target.rate").reachable
        assert not claimbound.solve(case_of(G=part(0.1)), "G.target.sil").reachable

    def test_another_part_of_the_target_is_missed(self):
        case = case_of(G=part(1e-3, target={"sil": 4}))
        answer = claimbound.solve(case, "G.target.pfd")
        assert (answer.value, answer.best_value) == (None, 1e-3)
        assert "another part of its target" in answer.reason

    def test_another_node_that_misses_its_target_is_named(self):
        case = claimbound.change(cases.legs(), {"P.target.pfd": 1e-9})
        answer = claimbound.solve(case, "G.target.pfd")
        assert "still NOT MET at P" in words(answers.solution_content(answer))

    @pytest.mark.parametrize(
        ("build", "path", "node", "code"),
        [
            (cases.legs, "G.target.claim.pfd", None, "no-target"),
            (cases.legs, "G.target.pfd", "P", "bad-option"),
            (cases.legs, "G.target.confidence", None, "mixed-units"),
            (cases.legs, "G.target.survival", None, "missing-mission"),
            (cases.legs, "Sn.target.pfd", None, "no-figure"),
            (cases.plain, "G.target.pfd", None, "unused-number"),
        ],
    )
    def test_refusals(self, build, path, node, code):
        assert codes(errors_of(claimbound.solve, build(), path, node=node)) == [code]


def test_a_derived_belief_can_be_set_key_by_key():
    case = case_of(G=cases.goal("Old"), Old=part(1e-3))
    changes = {"G.belief.no_worse_than": "Old", "G.belief.confidence": 0.99}
    assert claimbound.evaluate(claimbound.change(case, changes))["G"].pfd == pytest.approx(0.01099)
    changed = claimbound.change(case, {"G.belief.from": "parts", "G.belief.floor": 0.01})
    assert claimbound.evaluate(changed)["G"].pfd == pytest.approx(0.01)


def test_counts_that_replace_a_log_keep_a_changed_excuse(tmp_path):
    (tmp_path / "log.csv").write_text("outcome\npass\nfail\nfail\n")
    excused = {"failures": 2, "assuming": "A"}
    nodes = {
        "G": cases.sure(0.1, 0.9, "Sn"),
        "Sn": {"type": "solution", "evidence": {"log": "log.csv", "excused": excused}},
        "A": {"type": "assumption", "confidence": 0.9},
    }
    (tmp_path / "case.yaml").write_text(json.dumps({"format": 1, "nodes": nodes}))
    changes = {"Sn.evidence.excused": excused | {"failures": 1}, "Sn.evidence.demands": 9}
    changed = claimbound.change(claimbound.load(tmp_path / "case.yaml"), changes)
    assert changed.nodes["Sn"].evidence.excused.failures == 1


def test_figures_beneath_a_tested_whole_say_that_they_predate_it():
    case, change = cases.part_used_twice(), {"Q.belief.confidence": 0.8}
    ranking = claimbound.sensitivity(case, node="Q")
    swept = claimbound.sweep(case, {"Q.belief.confidence": [0.5]}, node="Q")
    assert ranking.to_dict()["predates"] == swept.to_dict()["predates"] == ["Whole"]
    for content in (
        answers.sensitivity_content(ranking),
        answers.what_if_content(claimbound.what_if(case, {"Less sure": change}), "Q"),
        answers.difference_content(claimbound.diff(case, claimbound.change(case, change))),
        answers.solution_content(claimbound.solve(case, "Q.target.pfd")),
    ):
        assert "predates the tests of Whole" in words(content)


def test_a_difference_lists_tests_of_the_whole():
    before = case_of(G=cases.goal("P"), P=part(1e-3))
    after = case_of(G=cases.goal("P", "Sn", belief={"from": "parts"}), P=part(1e-3), Sn=campaign(9))
    found = claimbound.diff(before, after).to_dict()
    assert {"node": "G", "key": "belief.from", "old": None, "new": "parts"} in found["changes"]
    assert {"node": "P", "key": "predates", "old": [], "new": ["G"]} in found["figures"]


def test_no_command_speaks_of_a_pfd_in_a_plain_case(tmp_path):
    case, scenarios = REAL / "plain-claims.yaml", tmp_path / "scenarios.yaml"
    scenarios.write_text("A poor review:\n  Sn0.confidence: 0.5\n")
    vary = ("--vary", "Sn0.confidence=0:1:3")
    for arguments in (
        ("what-if", case, scenarios, "--node", "C0"),
        ("what-if", case, scenarios),
        ("sweep", case, *vary),
        ("sweep", case, *vary, "-o", tmp_path / "sweep.svg"),
        ("sensitivity", case, "-o", tmp_path / "tornado.svg"),
        ("solve", case, "--for", "Sn0.confidence"),
        ("solve", case, "--for", "G1.target.confidence"),
        ("diff", case, case, "--set", "Sn0.confidence=0.5"),
    ):
        outcome = run(*arguments)
        assert outcome.exit_code == 0
        assert outcome.stdout.strip()
        assert "pfd" not in outcome.output
    assert not any("pfd" in plot.read_text() for plot in tmp_path.glob("*.svg"))
