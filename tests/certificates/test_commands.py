"""`certify` and `verify`, and their exit codes."""

import hashlib
import json

import pytest

from tests.support import REFERENCE, run

CASE = REFERENCE / "real-cases" / "excused.yaml"


@pytest.fixture
def proof(tmp_path):
    path = tmp_path / "case.proof.json"
    assert run("certify", CASE, "-o", path).exit_code == 0
    return path


def test_a_good_certificate_exits_0_with_its_hash(proof):
    done = run("verify", proof, CASE)
    assert done.exit_code == 0
    assert hashlib.sha256(proof.read_bytes()).hexdigest() in done.stdout


def test_claims_are_the_figures_that_evaluate_gives(proof):
    found = json.loads(run("evaluate", CASE, "--json").stdout)["nodes"]["G1"]
    expected = {key: found[key] for key in ("pfd", "rate", "mission_failure", "doubt")}
    assert json.loads(proof.read_text())["claims"] == {"G1": expected}


def test_a_lowered_claim_exits_1(proof):
    forged = json.loads(proof.read_text())
    forged["claims"]["G1"]["pfd"] *= 0.98
    proof.write_text(json.dumps(forged))
    for case in ([], [CASE]):
        done = run("verify", proof, *case)
        assert (done.exit_code, "G1, step" in done.stdout) == (1, True)


@pytest.mark.parametrize(("old", "new"), [("12000", "11000"), ("Statistical", "Some")])
def test_another_case_exits_1_and_names_the_difference(proof, old, new):
    other = proof.with_name("other.yaml")
    other.write_text(CASE.read_text().replace(old, new))
    done = run("verify", proof, other)
    assert (done.exit_code, "Sn1" in done.stdout) == (1, True)


def test_the_same_case_in_another_format_exits_0(proof):
    other = proof.with_name("same.json")
    assert run("convert", CASE, "-o", other).exit_code == 0
    assert run("verify", proof, other).exit_code == 0


def test_what_is_no_certificate_exits_2(proof):
    proof.write_bytes(proof.read_bytes()[:-20])
    for path in (proof, CASE, proof.with_name("missing.json"), proof.parent):
        assert run("verify", path).exit_code == 2


def test_certify_exits_3_when_the_checker_refuses_the_proof(tmp_path):
    """Floating point loses the 1e-18, and the checker does not. Exit 1 would read as a verdict."""
    case = tmp_path / "case.yaml"
    case.write_text(
        "format: 1\nnodes:\n"
        "  G: {type: goal, supported_by: [A, B], target: {claim: {pfd: 1e-3, confidence: 0.9}}}\n"
        "  A: {type: goal, belief: {pfd: 1e-3}}\n"
        "  B: {type: goal, belief: {pfd: 1e-18}}\n"
    )
    done = run("certify", case, "-o", tmp_path / "proof.json")
    assert (done.exit_code, "Do not rely" in done.stdout) == (3, True)
