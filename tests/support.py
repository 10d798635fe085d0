"""Builders and checks that many tests use."""

from pathlib import Path

import pytest
from typer.testing import CliRunner

import claimbound
from claimbound.cli import application

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests" / "reference"
EXAMPLES = ROOT / "examples"
SIZEWELL = EXAMPLES / "sizewell.yaml"
AWKWARD = ROOT / "tests" / "render" / "awkward.yaml"


def assert_bound(found, low, high=None):
    """Below `low` is optimistic and gets only rounding error. Above `high` is needlessly loose."""
    high = low if high is None else high
    assert low * (1 - 1e-9) <= found <= high * (1 + 1e-5)


def part(pfd, **more):
    return {"type": "goal", "belief": pfd if isinstance(pfd, dict) else {"pfd": pfd}, **more}


def gate(rule, *children, dependence=None, assuming="A", beta=None, **more):
    combine = {"rule": rule}
    if dependence:
        combine |= {"dependence": dependence, "assuming": assuming}
    if beta is not None:
        combine["beta"] = beta
    return {"type": "goal", "combine": combine, "supported_by": list(children), **more}


def independent(rule, *children, **more):
    return gate(rule, *children, dependence="independent", **more)


def assumption(confidence, **more):
    return {"type": "assumption", "confidence": confidence, **more}


def campaign(demands, failures=0, **more):
    return {"type": "solution", "evidence": {"demands": demands, "failures": failures, **more}}


def case_of(mission=None, **nodes):
    return claimbound.from_dict({"nodes": nodes} | ({"mission": mission} if mission else {}))


def result_of(mission=None, **nodes):
    return claimbound.evaluate(case_of(mission, **nodes))


def errors_of(build, *args, **kwargs):
    with pytest.raises(claimbound.CaseError) as caught:
        build(*args, **kwargs)
    return [found for found in caught.value.diagnostics if found.severity == "error"]


def codes(diagnostics):
    return [diagnostic.code for diagnostic in diagnostics]


def run(*arguments):
    """Run the command in this process. A traceback fails the test."""
    return CliRunner().invoke(application(), list(map(str, arguments)), catch_exceptions=False)
