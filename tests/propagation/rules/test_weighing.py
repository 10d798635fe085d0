"""Weighing, against derivations by hand."""

from tests.support import (
    assert_bound,
    assumption,
    campaign,
    codes,
    gate,
    independent,
    part,
    result_of,
)


def test_an_assuming_assumption_has_only_that_role_on_its_node():
    nodes = {"P": part(0.01), "Q": part(0.01), "A": assumption(0.9)}
    result = result_of(G=independent("1oo2", "P", "Q", in_context_of="A"), **nodes)
    assert_bound(result["G"].pfd, 0.9 * 1e-4 + 0.1 * 0.01)


def test_an_assumption_in_both_roles_is_one_event():
    result = result_of(
        G=independent("1oo2", "P", "Q"),
        P=part(0.01, in_context_of="A"),
        Q=part(0.5),
        A=assumption(0.9),
    )
    assert_bound(result["G"].pfd, 0.9 * 0.01 * 0.5 + 0.1 * 0.5)


def test_doubting_an_assumption_in_both_roles_does_not_help():
    def pfd(confidence):
        return result_of(
            G=gate("1oo2", "P", "Q", in_context_of="A"),
            P=part({"fault_free": 0.5}, supported_by="SnP"),
            Q=part(1e-3, supported_by="SnQ"),
            SnP=campaign(100_000, assuming="B"),
            SnQ=campaign(10, assuming="A"),
            A=assumption(confidence),
            B=assumption(0.99),
        )["G"].pfd

    assert pfd(0.999999) >= pfd(1)


def test_past_six_assumptions_any_one_is_charged_as_all():
    nodes = {"G": independent("1oo2", "P", "Pairs"), "P": part(0.1), "A": assumption(0.999)}
    nodes["Pairs"] = gate("series", *(f"G{k}" for k in range(6)))
    for k in range(6):
        nodes[f"G{k}"] = independent("1oo2", f"L{k}", f"R{k}", assuming=f"A{k}")
        nodes |= {f"L{k}": part(0.1), f"R{k}": part(0.1), f"A{k}": assumption(0.999)}
    result = result_of(**nodes)
    assert_bound(result["G"].pfd, 0.993 * 0.1 * 0.06 + 0.007 * 0.1)
    assert codes(result.diagnostics) == ["many-assumptions"]
