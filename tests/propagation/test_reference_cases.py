"""Small systems whose right answers were computed apart from this code."""

import json

import pytest

import claimbound
from tests.support import REFERENCE, assert_bound

EXPECTED = json.loads((REFERENCE / "cases" / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_reference_case(name):
    found = claimbound.evaluate(claimbound.load(REFERENCE / "cases" / name))["G1"]
    for measure, (low, high) in EXPECTED[name]["G1"].items():
        assert_bound(getattr(found, measure), low, high)
