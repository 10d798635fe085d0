"""Changes and scenarios, against derivations by hand."""

import json

import pytest

import claimbound
from tests.support import (
    EXAMPLES,
    SIZEWELL,
    assumption,
    case_of,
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
