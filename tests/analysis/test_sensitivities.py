"""Sensitivity, against derivations by hand."""

import json

import pytest

import claimbound
from tests.support import (
    assumption,
    case_of,
    independent,
    part,
    run,
)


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
