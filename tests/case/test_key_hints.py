"""Slips with derived beliefs and excused failures say how to mend them."""

import pytest

from tests.support import campaign, case_of, errors_of, part

EXCUSED = {"failures": 1, "assuming": "A"}


@pytest.mark.parametrize(
    ("node", "advice"),
    [
        (campaign(9, 1) | {"excused": EXCUSED}, "directly under `evidence`"),
        (campaign(9, 1, excused={"failures": 1}, assuming="A"), "Check the indentation"),
        (campaign(9, 1, excused=None), "excused: {failures: 2, assuming: A1}"),
        (campaign(9, 1, excused=1), "excused: {failures: 2, assuming: A1}"),
        (part({"floor": 1e-6}) | {"from": "parts"}, "`belief: {from: parts}`"),
        (part(1e-3, no_worse_than="Old"), "It goes under `belief`"),
        (part({"no_worse_than": "Old"}, confidence=0.9), "Check the indentation"),
        (part({"from": "part"}), "the word `parts`"),
        (part({"from": ["P", "Q"]}), "under `supported_by`"),
        (part({"form": "parts"}), "Did you mean 'from'?"),
        (part({"no-worse-than": "Old"}), "Did you mean 'no_worse_than'?"),
        (part({"from": "parts", "no_worse_than": "Old"}), "Keep one"),
        (part({"from": "parts", "model": "jeffreys"}), "takes no `model`"),
        (part({"from": "parts", "pfd": 1e-3}), "state claims on those"),
    ],
)
def test_a_slip_is_refused_with_advice(node, advice):
    assert advice in " ".join(error.message for error in errors_of(case_of, N=node))
