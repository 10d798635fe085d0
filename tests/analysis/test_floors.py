import numpy as np
import pytest

import claimbound
from claimbound.analysis.floors import lost_bound
from claimbound.render.documents.terminal import as_text
from claimbound.render.wording.floors import floor_help
from tests.support import assert_bound, assumption, campaign, gate, part, result_of

SURE = {"pfd": 1e-3, "confidence": 0.9}
RATE = {"rate": 1e-5, "confidence": 0.9}
FAILED = campaign(5000, 1)


def hours(failures=1, **more):
    return {"type": "solution", "evidence": {"hours": 1e6, "failures": failures, **more}}


def stated(belief, evidence=FAILED, **more):
    return {"G": part(belief, supported_by=["Sn"], **more), "Sn": evidence}


def whole(belief, evidence=FAILED):
    top = gate("series", "P", "Q", "Sn", belief={"from": "parts"})
    return {"G": top, "P": part(belief), "Q": part(belief), "Sn": evidence}


def said(nodes, name="G"):
    return " ".join(as_text(floor_help(result_of(**nodes), name)).split())


def test_each_floor_gives_the_worst_of_all_two_point_priors():
    lost = lost_bound(result_of(**stated(SURE)), "G")
    assert list(lost.floors) == [1e-4, 1e-5, 1e-7, 1e-10]
    high = np.geomspace(1e-3, 0.1, 20_000)
    for floor, found in lost.floors.items():
        low = np.array([[floor], [1e-3]])
        good, bad = 0.9 * low * (1 - low) ** 4999, 0.1 * high * (1 - high) ** 4999
        assert_bound(found.pfd, ((good * low + bad * high) / (good + bad)).max())
    assert lost.jeffreys_mean == pytest.approx(1.5 / 5001)
    assert lost.classical_mean == pytest.approx(2 / 5001)
    p = lost.classical_limit
    assert (1 - p) ** 5000 + 5000 * p * (1 - p) ** 4999 == pytest.approx(0.01)


@pytest.mark.parametrize(
    "nodes",
    [
        stated({"claims": [{"pfd": 3e-6, "confidence": 0.5}, SURE], "fault_free": 0.2}),
        stated(SURE, claim_limit=2e-3, target={"claim": {"pfd": 1e-2, "confidence": 0.9}}),
        stated(SURE, campaign(5000, 1, assuming="A")) | {"A": assumption(0.99)},
        stated(SURE, in_context_of=["A"]) | {"A": assumption(0.99)},
        stated(RATE, hours()),
        stated(RATE, hours(), proof_test={"interval": "1 year"}),
        stated(RATE, hours(excused={"failures": 1, "assuming": "A"})) | {"A": assumption(0.99)},
        whole(SURE),
        whole({"fault_free": 0.9}),
        whole(RATE, hours()),
        {
            "G": part({"no_worse_than": "Old", "confidence": 0.9}, supported_by=["Old", "Sn"]),
            "Old": part(SURE),
            "Sn": FAILED,
        },
    ],
)
def test_each_floor_is_legal_and_gives_what_setting_it_gives(nodes):
    result = result_of({"demands": 100, "hours": 100}, **nodes)
    floors = lost_bound(result, "G").floors
    assert len(floors) == 4
    for floor, found in floors.items():
        then = claimbound.evaluate(claimbound.change(result.case, {"G.belief.floor": floor}))["G"]
        for measure in ("pfd", "rate", "mission_failure", "doubt"):
            assert getattr(found, measure) == getattr(then, measure)
        assert found.mean < result["G"].mean
    assert "are not worst cases" in said(nodes)
    assert "needs its own defence" in said(nodes)


@pytest.mark.parametrize(
    "nodes",
    [
        stated(SURE, campaign(5000)),
        stated(SURE, campaign(5000), defeated=True),
        stated(SURE | {"floor": 1e-5}),
        stated(SURE | {"floor": 1e-5}, defeated=True),
        stated({"pfd": 1e-3}),
        stated({"model": "classical"}, campaign(3, 3)),
        whole({"pfd": 1}),
        {"G": gate("series", "P"), "P": part(SURE, supported_by=["Sn"]), "Sn": FAILED},
        {"G": {"type": "goal", "confidence": 0.9}},
    ],
)
def test_nothing_is_said_unless_a_failure_took_the_nodes_own_bound(nodes):
    assert floor_help(result_of(**nodes), "G") == []


@pytest.mark.parametrize(
    ("nodes", "advice"),
    [
        (stated({"fault_free": 0.9}), "no floor can help by itself"),
        (stated(SURE | {"fault_free": 0.9}), "no floor can help by itself"),
        (stated({"claims": [{"pfd": 0, "confidence": 0.5}, SURE]}), "No floor is legal"),
        (stated({"pfd": 1e-6}, campaign(100, 9)), "contradicts what the belief holds"),
        (stated({"model": "beta", "a": 1, "b": 1, "fault_free": 1}), "contradicts"),
        (whole({"pfd": 1e-6}, campaign(100, 9)), "contradicts what the beliefs beneath"),
    ],
)
def test_no_floor_is_offered_where_none_is_a_remedy(nodes, advice):
    assert not lost_bound(result_of(**nodes), "G").floors
    assert advice in said(nodes)
    assert "Jeffreys" in said(nodes)


def test_it_says_what_is_left_of_a_confidence_that_rested_on_no_fault():
    assert "0.9 is worth only 0.5" in said(stated(SURE | {"fault_free": 0.8}))
    assert "most favourable" in said(stated(SURE))


def test_it_says_when_something_else_holds_the_bound_too():
    assert "No floor brings the pfd down" in said(stated(SURE, defeated=True))
    assert "No floor brings" not in said(stated(SURE))


def test_floors_are_round_in_the_unit_that_is_shown():
    case = claimbound.from_dict({"units": {"rate": "per year"}, "nodes": stated(RATE, hours())})
    assert "floor 0.01/yr" in as_text(floor_help(claimbound.evaluate(case), "G"))
