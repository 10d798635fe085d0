import claimbound
from claimbound.web.controls import controls
from claimbound.web.prominence import grouped_controls
from tests.support import campaign, case_of, part


def in_front(case, name):
    grouped = grouped_controls(claimbound.evaluate(case), name)
    assert sorted(one["path"] for one in grouped) == sorted(
        one["path"] for one in controls(case, name)
    )
    return [one["label"] for one in grouped if not one["folds"]]


def test_what_the_file_states_comes_first():
    case = case_of(G=part({"pfd": 1e-3, "confidence": 0.9}))
    assert in_front(case, "G") == ["pfd", "confidence", "defeated"]


def test_of_many_stated_numbers_those_that_move_the_claim_come_first():
    # The mean is 0.5 × 1e-9 + 0.499 × 1e-2 + 0.001, to which the first level adds next to nothing.
    claims = [{"pfd": 1e-9, "confidence": 0.5}, {"pfd": 1e-2, "confidence": 0.999}]
    case = case_of(G=part({"claims": claims}, target={"pfd": 0.1}))
    assert in_front(case, "G")[:-1] == ["claim 1 confidence", "claim 2 pfd", "claim 2 confidence"]


def test_the_floor_comes_forward_when_a_failure_needs_one():
    belief = {"pfd": 1e-3, "confidence": 0.9}
    case = case_of(G=part(belief, supported_by="Sn"), Sn=campaign(1000, 1))
    assert "floor" in in_front(case, "G")
