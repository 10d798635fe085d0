"""Levels that meet a claim exactly, or only by rounding."""

import pytest

import claimbound
from tests.propagation.support import believed, claim
from tests.support import case_of, gate, part


@pytest.mark.parametrize("count", range(1, 13))
def test_rates_a_year_that_add_up_to_the_claim_are_certified(count):
    rates = {
        name: part({"rate": f"{k}e-3/yr", "confidence": 0.9})
        for name, k in (("P", count), ("Q", 7))
    }
    case = case_of(
        G=gate("series", *rates, target=claim(f"{count + 7}e-3/yr", unit="rate")), **rates
    )
    certificate = claimbound.certify(case)
    assert certificate["claims"]["G"]["doubt"] == pytest.approx(0.2)
    assert claimbound.verify(certificate, case)


def test_a_claim_that_only_rounding_meets_is_refused():
    top = gate("series", "P", "Q", target=claim(1e-3))
    certificate = claimbound.certify(case_of(G=top, P=believed(1e-3, 0.9), Q=believed(1e-18, 0.9)))
    certificate["claims"]["G"]["doubt"] = 0.2
    assert (
        "its doubt is claimed as 0.2, but the proof gives 1" in claimbound.verify(certificate).text
    )
