"""Small systems whose right answers were computed apart from this code."""

import json

import pytest

import claimbound
from tests.support import REFERENCE, assert_bound

EXPECTED = {
    f"{folder}/{name}": expected
    for folder in ("cases", "real-cases")
    for name, expected in json.loads((REFERENCE / folder / "expected.json").read_text()).items()
}


@pytest.mark.parametrize("name", EXPECTED)
def test_reference_case(name):
    found = claimbound.evaluate(claimbound.load(REFERENCE / name))["G1"]
    for measure, (low, high) in EXPECTED[name]["G1"].items():
        assert_bound(getattr(found, measure), low, high)
