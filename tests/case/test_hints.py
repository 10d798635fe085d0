"""Only a misspelling is offered a correction. A key with another meaning gets advice."""

import pytest

import claimbound
from claimbound.diagnostics import did_you_mean
from tests.support import campaign, case_of, errors_of, part


@pytest.mark.parametrize(
    ("typed", "known"),
    [
        ("pdf", "pfd"),
        ("gaol", "goal"),
        ("failure", "failures"),
        ("confidance", "confidence"),
        ("supportedBy", "supported_by"),
        ("suportted_by", "supported_by"),
        ("Sn55", "Sn5"),
    ],
)
def test_a_misspelling_is_corrected(typed, known):
    assert did_you_mean(typed, ["other", known]) == f" Did you mean '{known}'?"


@pytest.mark.parametrize(
    ("typed", "known"),
    [
        ("pfh", "pfd"),
        ("pfd", "pfh"),
        ("date", "rate"),
        ("years", "hours"),
        ("faults", "failures"),
        ("dependent", "independent"),
        ("developed", "undeveloped"),
        ("undefeated", "defeated"),
        ("quantitative", "qualitative"),
        ("challenged", "challenges"),
        ("G4", "G1"),
    ],
)
def test_another_word_is_not(typed, known):
    assert did_you_mean(typed, [known]) == ""


@pytest.mark.parametrize(
    ("node", "holder", "key", "advice"),
    [
        ("S", "evidence", "miles", "`hours`"),
        ("S", "evidence", "weeks", "`hours`"),
        ("G", "belief", "mtbf", "`rate`"),
    ],
)
def test_a_foreign_key_gets_advice_in_a_file_and_in_a_path(node, holder, key, advice):
    nodes = {"G": part(0.1, supported_by="S"), "S": campaign(10)}
    [in_path] = errors_of(claimbound.change, case_of(**nodes), {f"{node}.{holder}.{key}": 1})
    nodes[node][holder][key] = 1
    [in_file] = errors_of(case_of, **nodes)
    for error in (in_path, in_file):
        assert advice in error.message
        assert "Did you mean" not in error.message
