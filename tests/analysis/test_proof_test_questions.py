"""Every question works on every key of a proof test."""

import pytest
from scipy.optimize import brentq

import claimbound
from claimbound.render.documents.terminal import as_text
from claimbound.render.wording import answers
from claimbound.web.controls import controls
from tests.support import assumption, case_of, gate, part

FULL = {
    "interval": "1 year",
    "repair": "8 h",
    "diagnosed": 0.6,
    "coverage": 0.9,
    "overhaul": "10 years",
}


def valve(test, target):
    return case_of(V=part({"rate": "100 FIT"}, proof_test=test, target=target))


def said(blocks):
    return " ".join(as_text(blocks).split())


def test_the_longest_interval():
    answer = claimbound.solve(valve({"interval": "1 year"}, {"sil": 3}), "V.proof_test.interval")
    # λT/2 reaches 1e-3 at 20,000 hours, and the exact average a little later.
    exact = brentq(lambda x: x / 2 - x * x / 6 + x**3 / 24 - 1e-3, 0, 1, xtol=1e-15) / 1e-7
    assert 19_999.99 < answer.value <= exact
    assert "The longest V.proof_test.interval" in said(answers.solution_content(answer))
    assert "hours (2.28 years)." in said(answers.solution_content(answer))


def test_the_interval_stops_at_the_overhaul():
    case = valve(FULL | {"overhaul": "13 months"}, {"sil": 1})
    answer = claimbound.solve(case, "V.proof_test.interval")
    assert answer.value == 9490
    assert "cannot be longer than the overhaul" in said(answers.solution_content(answer))


def test_a_short_answer_draws_no_warning():
    answer = claimbound.solve(valve({"interval": "1 year"}, {"pfd": 1e-6}), "V.proof_test.interval")
    assert answer.value == pytest.approx(20, rel=1e-5)
    assert not answer.result.diagnostics


def test_a_target_out_of_reach_is_explained():
    case = valve(FULL, {"pfd": 1e-5})
    answer = claimbound.solve(case, "V.proof_test.interval")
    assert not answer.reachable
    assert "the stated claim of 1e-07/h on V" in answer.reason
    assert "the `repair` and `overhaul` of the proof test" in answer.reason


def test_a_report_can_be_written(tmp_path):
    claimbound.report(valve(FULL, {"sil": 3}), tmp_path / "report.html")
    assert "SIL 3, failure measure only" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("key", "span"),
    [
        ("interval", "1 month:10 years:4"),
        ("repair", "0:3 days:3"),
        ("diagnosed", "0:1:3"),
        ("coverage", "0:1:3"),
        ("overhaul", "1 year:30 years:4"),
    ],
)
def test_a_sweep_agrees_with_evaluate(key, span):
    case = case_of(
        {"demands": 3},
        G=gate("1oo2", "V", dependence="identical", beta=0.05),
        V=part({"rate": "2e-6/h", "confidence": 0.99}, proof_test=FULL),
        A=assumption(0.999),
    )
    path = f"V.proof_test.{key}"
    swept = claimbound.sweep(case, {path: span})
    each = [claimbound.evaluate(claimbound.change(case, {path: x}))["G"] for x in swept.axes[path]]
    for measure, values in swept.measures.items():
        assert values == pytest.approx([getattr(one, measure) for one in each], rel=1e-9)


def test_sensitivity_varies_the_proof_test():
    answer = claimbound.sensitivity(valve({"interval": "1 year"}, {"sil": 3}))
    [effects] = [item.effects for item in answer.items if item.kind == "proof test"]
    assert effects["doubt_times_10"].value == pytest.approx(1e-7 * 87_600 / 2, rel=0.01)
    assert effects["struck_out"].value == pytest.approx(1, abs=1e-6)
    assert effects["perfect"].value == 0
    assert answer.critical == ["V"]


def test_diff_compares_times_by_meaning():
    old = valve(FULL, {"sil": 3})
    new = valve(FULL | {"interval": "6 months", "overhaul": 87_600}, {"sil": 3})
    answer = claimbound.diff(old, new)
    assert [change.key for change in answer.changes] == ["proof_test.interval"]
    assert "1 year 6 months" in said(answers.difference_content(answer))


def test_the_page_has_a_control_for_each_key_and_its_text_reads_back():
    case = valve(FULL, {"sil": 3})
    texts = {c["path"]: c["text"] for c in controls(case, "V") if "proof_test" in c["path"]}
    assert list(texts) == [f"V.proof_test.{key}" for key in FULL]
    assert not claimbound.diff(case, claimbound.change(case, texts)).changes
