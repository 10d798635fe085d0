"""Obstacles, against derivations by hand."""

import pytest

import claimbound
from tests.support import (
    campaign,
    case_of,
    part,
)


@pytest.mark.parametrize("path", ["T.evidence.demands", "mission.demands"])
def test_solve_does_not_blame_short_evidence_when_no_testing_would_help(path):
    target = {"claim": {"pfd": 1e-4, "confidence": 0.9}}
    belief = {"pfd": 1e-3, "confidence": 0.9}
    case = case_of({"demands": 1}, G=part(belief, supported_by="T", target=target), T=campaign(0))
    assert "the stated claim of 0.001 on G" in claimbound.solve(case, path).reason


def test_solve_blames_short_evidence_when_more_would_help():
    top = part({"pfd": 1e-3, "confidence": 0.9}, supported_by="T", target={"pfd": 2e-3})
    case = case_of({"demands": 1}, G=top, T=campaign(0))
    assert "too short" in claimbound.solve(case, "mission.demands").reason
