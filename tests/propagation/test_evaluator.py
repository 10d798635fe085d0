"""Evaluator, against derivations by hand."""

import claimbound
from tests.propagation.support import SURE, claim, explained
from tests.support import (
    assumption,
    case_of,
    gate,
    independent,
    part,
    result_of,
)


def test_a_product_never_underflows_to_zero():
    assert (
        result_of(G=independent("1oo2", "P", "Q"), P=part(1e-200), Q=part(1e-200), A=SURE)["G"].pfd
        > 0
    )


def test_a_quotient_never_underflows_to_zero():
    gamma = {"model": "gamma", "a": 1e-300, "b": 1e30}
    found = result_of({"hours": 1e-300}, G=part(gamma, target=claim(1e30, 1, "rate")))["G"]
    assert (found.doubt > 0, found.mission_failure > 0, found.verdict) == (True, True, "not-met")

    fixing = {"model": "fault-fixing", "faults": 1, "p_fix": 1, "p_accident": 1, "rate": 1e-300}
    fixing |= {"fix_months": 0, "fleet": {"units": 1, "utilisation": 1, "months": 1}}
    assert result_of({"hours": 1e-300}, G=part(fixing))["G"].rate > 0


def test_an_argument_5000_levels_deep_needs_no_recursion():
    nodes = {f"G{k}": gate("series", f"G{k + 1}") for k in range(5000)}
    result = result_of(**nodes, G5000=part(1e-3))
    assert result["G0"].pfd == 1e-3
    assert "G5000" in claimbound.explain(result, "G4990")


def test_mutual_independence_and_joint_contexts_are_stated():
    lines = {f"L{name}": independent("1oo2", "S", name) for name in "PQ"}
    parts = {name: part(1e-3) for name in "SPQ"}
    top = independent("1oo2", *lines, in_context_of=["C", "D"])
    text = explained(case_of(G=top, **lines, **parts, A=SURE, C=assumption(0.9), D=assumption(0.9)))
    assert "mutually independent" in text
    assert "jointly" in text
