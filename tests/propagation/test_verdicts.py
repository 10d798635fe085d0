"""Verdicts, against derivations by hand."""

import pytest

from tests.support import (
    gate,
    part,
    result_of,
)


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
