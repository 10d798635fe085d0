"""Several arguments for one claim, against derivations by hand."""

import claimbound
from tests.propagation.support import SURE, believed, claim, rate
from tests.support import (
    assert_bound,
    assumption,
    campaign,
    case_of,
    codes,
    errors_of,
    gate,
    independent,
    part,
    result_of,
)


def test_each_measure_takes_its_own_best_leg():
    result = result_of(
        G=gate("legs", "T", "V", target=claim(1e-6)), T=part(1e-3), V=believed(1e-6, 0.9)
    )
    assert_bound(result["G"].doubt, 0.1)
    assert_bound(result["G"].pfd, 0.9e-6 + 0.1e-3)  # V's doubt is capped by T's certain claim


def test_legs_may_be_about_a_rate():
    assert_bound(result_of(G=gate("legs", "T", "V"), T=rate(1e-3), V=rate(1e-5))["G"].rate, 1e-5)


def test_an_assumption_that_independent_legs_share_is_charged_once_and_in_full():
    result = result_of(
        {"demands": 100},
        G=independent("legs", "T", "V", target=claim(1e-3)),
        T=part(1e-3, in_context_of=["AT", "C"]),
        V=part(1e-4, in_context_of=["AV", "C"]),
        AT=assumption(0.9),
        AV=assumption(0.8),
        C=assumption(0.99),
        A=SURE,
    )
    assert_bound(result["G"].pfd, 0.01 + 0.99 * (0.8e-4 + 0.18e-3 + 0.02))
    assert_bound(result["G"].doubt, 0.01 + 0.99 * 0.02)
    held = 0.8 * (1 - 0.9999**100) + 0.18 * (1 - 0.999**100)
    assert_bound(result["G"].mission_failure, 0.01 + 0.99 * (held + 0.02))


def test_a_leg_with_no_belief_to_count_a_failure_counts_as_failed():
    nodes = {
        "G": gate("legs", "T", "Parts"),
        "T": believed(1e-3, 0.99, supported_by=["Sn"]),
        "Parts": gate("series", "P", "Q"),
        "P": part(1e-4),
        "Q": part(1e-4),
    }
    failed = result_of(Sn=campaign(6000, 1), **nodes)
    assert failed["G"].pfd == 1
    assert "leg-without-failure" in codes(failed.diagnostics)
    excuse = {"failures": 1, "assuming": "A"}
    excused = result_of(Sn=campaign(6000, 1, excused=excuse), A=assumption(0.99), **nodes)
    assert_bound(excused["G"].pfd, 0.99 * 2e-4 + 0.01)


def test_legs_are_not_independent_channels_elsewhere():
    (error,) = errors_of(
        result_of,
        G=gate("series", "Legs", "Pair"),
        Legs=gate("legs", "T", "V"),
        Pair=independent("1oo2", "T", "V"),
        T=part(1e-3),
        V=part(1e-3),
        A=SURE,
    )
    assert (error.code, error.node) == ("same-subsystem", "Pair")


def test_a_leg_that_bounds_only_the_average_is_not_mixed_with_one_that_ages():
    tested = rate(1e-6, proof_test={"interval": 100})
    errors = errors_of(result_of, G=gate("legs", "T", "V"), T=tested, V=part(1e-6))
    assert codes(errors) == ["changes-with-time"]


def test_one_test_is_not_of_the_whole_in_one_leg_and_of_a_part_in_another():
    tested = part(0.1, supported_by=["Sn"])
    nodes = {"L": gate("1oo2", "X", "Y"), "X": tested, "Y": part(1e-5), "M": tested}
    errors = errors_of(result_of, G=gate("legs", "L", "M"), Sn=campaign(100, 5), **nodes)
    assert codes(errors) == ["evidence-counted-twice"]


def test_a_defeated_leg_with_no_figure_takes_nothing_from_the_others():
    dead = {"type": "goal", "defeated": True}
    case = case_of(G=gate("legs", "T", "V"), T=part(1e-3), V=dead)
    assert_bound(claimbound.evaluate(case)["G"].pfd, 1e-3)
    assert claimbound.verify(claimbound.certify(case))


def test_failures_in_a_leg_with_no_belief_are_not_lost_by_being_cited_elsewhere():
    errors = errors_of(
        result_of,
        G=gate("1oo2", "Legs", "Other"),
        Legs=gate("legs", "T", "V"),
        T=part(1e-5),
        V={"type": "goal", "supported_by": ["Sn"]},
        Other=part(0.1, supported_by=["Sn"]),
        Sn=campaign(100, 5),
    )
    assert codes(errors) == ["evidence-without-belief"]
