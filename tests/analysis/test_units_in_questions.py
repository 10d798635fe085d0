import math

import pytest

import claimbound
from claimbound.render.documents.terminal import as_text
from claimbound.render.wording.answers import solution_content
from tests.support import case_of, codes, errors_of, part


@pytest.mark.parametrize("mission", [{"hours": 5}, {"Years": 5}])
@pytest.mark.parametrize("key", ["rate", "pfh"])
def test_a_path_may_use_either_name(mission, key):
    case = case_of(mission, G=part({key: 1e-6}))
    for changes in (
        {"mission.years": 2, "G.belief.pfh": "5 FIT"},
        {"mission.hours": 17_520, "G.belief.rate": 5e-9},
        {"mission.years": "24 months", "G.belief.claims.0.pfh": 5e-9},
    ):
        changed = claimbound.change(case, changes)
        assert (changed.mission.hours, changed.nodes["G"].belief.rate) == (17_520, 5e-9)
    both = {"mission.years": 1, "mission.hours": 1}
    assert codes(errors_of(claimbound.change, case, both)) == ["repeated-key"]


@pytest.mark.parametrize(
    ("path", "span", "axis"),
    [
        ("mission.years", "1:3:3", [1, 2, 3]),
        ("mission.years", "12 months:3 years:3", [1, 2, 3]),
        ("mission.hours", "1 year:3 years:3", [8760, 17_520, 26_280]),
        ("mission.hours", ["1 year", "2 years", 26_280], [8760, 17_520, 26_280]),
    ],
)
def test_a_sweep_is_in_the_unit_of_its_path(path, span, axis):
    swept = claimbound.sweep(case_of({"hours": 1}, G=part({"rate": "0.1/yr"})), {path: span})
    assert swept.axes[path].tolist() == axis
    assert swept.measures["mission_failure"] == pytest.approx(
        [1 - math.exp(-x) for x in (0.1, 0.2, 0.3)]
    )


@pytest.mark.parametrize(
    ("path", "span"),
    [
        ("mission.hours", "1:5 years:3"),
        ("mission.hours", "1/h:2/h:3"),
        ("G.claim_limit", "1 in 9:1 in 3:3"),
    ],
)
def test_a_doubtful_span_is_refused(path, span):
    case = case_of({"hours": 1}, G=part({"rate": 1e-6}))
    assert codes(errors_of(claimbound.sweep, case, {path: span})) == ["bad-option"]


def test_a_solved_rate_is_converted_to_the_side_that_still_serves():
    node = part({"rate": "0.01/yr"}, target={"survival": 0.9})
    case = claimbound.from_dict(
        {"units": {"rate": "/yr"}, "mission": {"years": 1}, "nodes": {"G": node}}
    )
    answer = claimbound.solve(case, "G.belief.rate")
    assert "(0.105/yr)" in as_text(solution_content(answer))  # −ln 0.9 = 0.10536


def test_solving_for_years_answers_in_years():
    case = case_of({"hours": 1}, G=part({"rate": "0.01/yr"}, target={"survival": 0.9}))
    assert claimbound.solve(case, "mission.years").value == pytest.approx(
        -100 * math.log(0.9), rel=2e-7
    )


@pytest.mark.parametrize(("unit", "limit"), [("pfd", 1e-3), ("rate", 1e-7)])
def test_a_sil_excludes_its_limit_in_every_question(unit, limit):
    case, path = case_of(G=part({unit: limit / 2}, target={"sil": 3})), f"G.belief.{unit}"
    values = [limit * 0.999999, limit * (1 - 1e-12), limit]
    verdicts = ["met", "not-met", "not-met"]
    assert [
        claimbound.evaluate(claimbound.change(case, {path: x})).verdict for x in values
    ] == verdicts
    assert claimbound.sweep(case, {path: values}).verdicts.tolist() == verdicts
    answer = claimbound.solve(case, path)
    assert answer.value < answer.neighbour == limit
    levels = claimbound.sweep(case, {"G.target.sil": "2:5:4"})
    assert levels.verdicts.tolist() == ["met", "met", "not-met", "invalid"]


@pytest.mark.parametrize(
    ("pfd", "level", "verdict"),
    [(1e-3, 1e-3, "not-met"), (5e-4, 1e-4, "not-met"), (1e-4, 1e-4, "met")],
)
def test_a_sil_and_a_pfd_must_both_hold(pfd, level, verdict):
    case = case_of(G=part(pfd, target={"sil": "SIL 3", "pfd": level}))
    assert claimbound.evaluate(case).verdict == verdict
