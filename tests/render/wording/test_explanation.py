"""An assessor can redo what `explain` prints."""

import re

import pytest

import claimbound
from tests.support import REFERENCE, SIZEWELL


def explained(path, node=None):
    return " ".join(claimbound.explain(claimbound.load(path), node).split())


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("series", "the sum of the children's. This gives pfd 9.2e-3"),
        ("1oo2-unknown", "that of the best child"),
        ("1oo2-independent", "none 0.999 4e-7 A1 1e-3 2e-4 weighted sum 5.996e-7"),
        ("2oo4-unknown", "divide by 3. Then drop the worst child"),
        ("2oo3-beta", "add β = 0.05 times"),
        ("shared-sensor", "add GS once, in series"),
        ("shared-assumption", "What dominates it: A2"),
        ("two-supplies", "this is a fault tree"),
        ("possibly-perfect", "chance of a fault"),
        ("independent-failures", "take the square root"),
        ("protected", "multiplied by the pfd of the protection"),
        ("nested-assumptions", "They may be false together"),
        ("missing-branch", "GB counts as failed"),
        ("claim-limit", "What dominates it: its claim limit"),
        ("defeated-evidence", "only its failures count"),
        ("contradicted", "holds to be certain"),
        (
            "long-campaign",
            "classical upper confidence bound of 8.38e-5 at 99%",
        ),  # 1 − 0.01^(1/55000)
        ("ignorance-prior", "rests on a chosen prior"),
        ("fault-fixing", "k, the factor for the delay in fixing 1.67955"),
    ],
)
def test_every_rule_is_explained(name, words):
    assert words in explained(REFERENCE / "cases" / f"{name}.yaml")


def test_the_printed_worst_prior_reproduces_the_bound():
    text = claimbound.explain(claimbound.load(SIZEWELL), "RODS")
    stated, table = re.search(
        r"For the pfd, which is at most (\S+):(.*?)For the", text, re.DOTALL
    ).groups()
    points = [tuple(map(float, line.split()[:2])) for line in table.strip().splitlines()[2:]]
    weights = [mass * (1 - value) ** 20000 for value, mass in points]
    mean = sum(w * value for w, (value, _) in zip(weights, points, strict=True)) / sum(weights)
    assert mean == pytest.approx(float(stated), rel=1e-5)  # six digits are printed


def test_the_printed_claims_meet_the_system_claim_and_their_doubts_add():
    text = explained(REFERENCE / "cases" / "system-claim.yaml")
    found = re.search(r"sum of their doubts: (\S+)\. .* GA (\S+) (\S+) GB (\S+) (\S+)", text)
    total, claim_a, doubt_a, claim_b, doubt_b = map(float, found.groups())
    assert claim_a + claim_b <= 0.00062 * (1 + 1e-9)
    assert doubt_a + doubt_b == pytest.approx(total, rel=1e-5)
