"""Changes, sweeps, sensitivity, solving and differences, against derivations by hand."""

import csv
import json
import math
from xml.etree import ElementTree

import pytest

import claimbound
from tests.support import (
    EXAMPLES,
    SIZEWELL,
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

CASE = claimbound.load(SIZEWELL)


class TestChanges:
    def test_the_longest_id_wins_and_the_original_is_untouched(self):
        case = case_of(G=gate("series", "G.1", "G.1.2"), **{"G.1": part(0.1), "G.1.2": part(0.2)})
        changed = claimbound.change(case, {"G.1.2.belief.pfd": "10^-2", "G.combine.rule": "1OO2"})
        assert claimbound.evaluate(changed)["G"].pfd == 0.01
        assert case.to_dict()["nodes"]["G.1.2"]["belief"] == {"pfd": 0.2}

    @pytest.mark.parametrize("belief", [{"pfd": 0.1}, {"claims": [{"pfd": 0.1, "confidence": 1}]}])
    @pytest.mark.parametrize("path", ["G.belief.confidence", "G.belief.claims.0.confidence"])
    def test_a_single_claim_answers_to_both_paths(self, belief, path):
        changed = claimbound.change(case_of(G=part(belief)), {path: 0.5})
        assert claimbound.evaluate(changed)["G"].pfd == pytest.approx(0.55)

    def test_unknown_dependence_takes_the_beta_factor_with_it(self):
        case = case_of(
            G=independent("1oo2", "P", "Q", beta=0.1), P=part(0.1), Q=part(0.2), A=assumption(1)
        )
        assert (
            claimbound.evaluate(claimbound.change(case, {"G.combine.dependence": "unknown"}))[
                "G"
            ].pfd
            == 0.1
        )
        assert case.to_dict()["nodes"]["G"]["combine"]["beta"] == 0.1

    @pytest.mark.parametrize(
        ("path", "hint"),
        [
            ("Sn55.evidence.demands", "Did you mean 'Sn5'?"),
            ("Sn5.evidence.demand", "Did you mean 'Sn5.evidence.demands'?"),
            ("Sn5.demands", "Did you mean 'Sn5.evidence.demands'?"),
            ("mission.demand", "Did you mean 'mission.demands'?"),
            ("PPS.belief.claims.2.pfd", "items 0 to 1"),
            ("A1.confidence.high", "names no key"),
            ("A1.text.high", "has no keys"),
            ("A1", "is a node"),
        ],
    )
    def test_a_wrong_path_gets_a_suggestion(self, path, hint):
        for command in (
            ["evaluate", "--set", f"{path}=1"],
            ["solve", "--for", path],
            ["sweep", "--vary", f"{path}=0:1:2"],
        ):
            done = run(command[0], SIZEWELL, *command[1:])
            assert done.exit_code == 2
            assert hint in done.stderr

    def test_every_bad_scenario_is_reported_at_its_line(self, tmp_path):
        path = tmp_path / "scenarios.yaml"
        path.write_text(
            "One:\n  A1.confidence: 2\nTwo:\n  A1.defeated: yes\n  A9.confidence: 1\nThree: 5\n"
        )
        errors = errors_of(claimbound.what_if, CASE, path)
        assert [(e.file, e.line) for e in errors] == [(str(path), line) for line in (2, 5, 6)]

    def test_what_if_json(self):
        output = json.loads(
            run("what-if", SIZEWELL, EXAMPLES / "sizewell-scenarios.yaml", "--json").stdout
        )
        assert output["baseline"]["verdict"] == "met"
        assert output["scenarios"]["Diversity is doubted"]["flips"] == ["G1"]


class TestSweeps:
    def test_csv_marks_incoherent_points_and_keeps_the_rest(self, tmp_path):
        out = tmp_path / "sweep.csv"
        vary = [
            "--vary",
            "PPS.belief.fault_free=0:100%:11",
            "--vary",
            "Sn5.evidence.demands=1:10:3:log",
        ]
        assert run("sweep", SIZEWELL, *vary, "-o", out).exit_code == 0
        header, *rows = csv.reader(out.read_text().splitlines())
        assert header[2:] == ["pfd", "rate", "mission_failure", "doubt", "verdict"]
        assert [row[1] for row in rows[:3]] == ["1", "3", "10"]
        assert [row[-1] for row in rows[::3]] == ["met"] * 8 + ["invalid"] * 3
        assert rows[-1][2:6] == [""] * 4

    @pytest.mark.parametrize("name", ["=1+1", "+x", "-x", "@SUM(1)", 'x;=HYPERLINK("y")', "x,=y"])
    def test_an_id_cannot_become_a_formula(self, tmp_path, name):
        out = tmp_path / "sweep.csv"
        claimbound.save(
            claimbound.sweep(case_of(**{name: part(0.1)}), {f"{name}.belief.pfd": [0.5]}), out
        )
        for separator in ",;":
            header = next(csv.reader(out.read_text().splitlines(), delimiter=separator))
            assert [cell for cell in header if cell[0] in "=+-@"] == []

    @pytest.mark.parametrize(
        "vary",
        [
            "A1.confidence=90:99:3",
            "A1.confidence=0:1",
            "A1.confidence=0:1:1",
            "A1.confidence=0:1:5:log",
            "A1.text=0:1:2",
            "A1.confidence=a:b:2",
        ],
    )
    def test_a_senseless_sweep_exits_2(self, vary):
        assert run("sweep", SIZEWELL, "--vary", vary).exit_code == 2

    def test_progress_is_reported_to_the_end(self):
        calls = []
        claimbound.sweep(
            CASE, {"A1.confidence": "0.5:1:10"}, progress=lambda *counts: calls.append(counts)
        )
        assert calls[-1] == (10, 10)

    @pytest.mark.parametrize(
        "second", [{}, {"$x$.belief.confidence": "0:1:4"}, {"$x$.belief.floor": [0]}]
    )
    def test_plots_keep_users_text_and_survive_zeros_and_infinities(self, tmp_path, second):
        case = case_of(**{"$x$": part({"rate": 0.1, "fault_free": 0.5}, target={"rate": 0.01})})
        for answer in (
            claimbound.sweep(case, {"$x$.belief.rate": [0, 1e-4, 0.1]} | second),
            claimbound.sensitivity(case),
        ):
            claimbound.save(answer, tmp_path / "plot.svg")
            assert "$x$" in "".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())


class TestSensitivity:
    def test_each_variation_by_hand(self):
        case = case_of(
            G=independent("1oo2", "P", "Q", target={"pfd": 0.003}),
            P=part(0.01),
            Q=part({"pfd": 0.1, "confidence": 0.99}),
            A=assumption(0.99),
        )
        answer = claimbound.sensitivity(case)
        effects = {
            item.node: {how: e.value for how, e in item.effects.items()} for item in answer.items
        }
        assert effects["A"] == pytest.approx(
            {"struck_out": 0.01, "doubt_times_10": 0.9 * 0.00109 + 0.001, "perfect": 0.00109}
        )
        assert effects["Q"] == pytest.approx(
            {"struck_out": 0.01, "doubt_times_10": 0.99 * 0.0019 + 0.0001, "perfect": 0}
        )
        # A and Q tie when struck out, and doubting Q costs the more.
        assert answer.critical == ["P", "Q", "A"]

    def test_infinite_and_zero_ratios_are_shown_as_such(self, tmp_path):
        path = tmp_path / "case.json"
        path.write_text(json.dumps(case_of(G=part({"model": "gamma", "a": 1, "b": 10})).to_dict()))
        assert "unbounded (× ∞) 0 (× 0)" in " ".join(run("sensitivity", path).stdout.split())
        [item] = json.loads(run("sensitivity", path, "--json").stdout)["items"]
        assert (item["struck_out"]["ratio"], item["perfect"]["ratio"]) == (None, 0)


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


class TestDiff:
    def test_nodes_links_values_and_figures(self):
        old = case_of(G=gate("series", "P", "Q", target={"pfd": 0.35}), P=part(0.1), Q=part(0.2))
        new = case_of(G=gate("series", "R", "P", target={"pfd": "35%"}), P=part(0.15), R=part(0.3))
        found = claimbound.diff(old, new)
        assert (found.nodes_added, found.nodes_removed) == (["R"], ["Q"])
        assert (found.links_added, found.links_removed) == (
            [("G", "supported_by", "R")],
            [("G", "supported_by", "Q")],
        )
        assert found.changes == [("P", "belief.pfd", 0.1, 0.15)]
        assert ("G", "verdict", "met", "not-met") in found.figures

    def test_an_unbounded_rate_stays_strict_json(self):
        old = case_of(G=part({"rate": 0.1}))
        found = claimbound.diff(old, claimbound.change(old, {"G.defeated": True}))
        assert found.figures == [("G", "rate", 0.1, math.inf)]
        assert found.to_dict()["figures"][0]["new"] is None

    def test_a_case_is_the_same_as_itself(self):
        assert "The cases are the same." in run("diff", SIZEWELL, SIZEWELL).stdout
