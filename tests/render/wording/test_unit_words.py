import pytest

import claimbound
from claimbound.case.shown_units import Units
from claimbound.render.wording.argument_tree import evaluation
from claimbound.render.wording.unit_words import exposure, long_time
from tests.support import campaign, part


def result(units, mission=None, **nodes):
    top = {"units": units, "mission": mission or {}, "nodes": nodes}
    return claimbound.evaluate(claimbound.from_dict(top))


def text(found):
    return " ".join(evaluation(found).split())


def test_a_rate_is_converted_and_then_rounded_up():
    node = part({"rate": 1.001e-6}, target={"rate": "0.02/yr"})
    yearly = result({"rate": "per year"}, {"years": 30}, G=node)
    # 8.76876e-3 a year. Rounding before converting would give 8.85e-3.
    for words in ("=> rate ≤ 8.77e-3/yr", "8.77e-3 per year", "rate ≤ 0.02/yr: met", "in 30 years"):
        assert words in text(yearly)
    assert "/h" not in text(yearly)
    assert yearly.to_dict() == result({}, {"years": 30}, G=node).to_dict()


def test_demands_take_their_own_name():
    said = text(result({"demand": "mile"}, G=part(1e-8, supported_by="S"), S=campaign(500)))
    assert "0 failures in 500 miles" in said
    assert "failure per mile is at most 1e-8" in said


def test_and_keep_it_in_warnings():
    found = result({"demand": "mile"}, G=part(1e-8, supported_by="S"), S=campaign(500, 2))
    assert "2 failures in 500 miles would have" in found.diagnostics[0].message


@pytest.mark.parametrize(
    ("written", "one", "many"),
    [
        ("miles", "mile", "miles"),
        ("per km", "km", "km"),
        ("launch", "launch", "launches"),
        ("delivery", "delivery", "deliveries"),
        ("sorties", "sortie", "sorties"),
    ],
)
def test_plurals(written, one, many):
    assert [exposure(n, "pfd", Units(demand=written)) for n in (1, 2)] == [f"1 {one}", f"2 {many}"]


def test_a_sil_says_what_is_judged_and_a_bound_below_it_shows_as_below():
    said = text(result({}, G=part(9.9996e-4, target={"sil": 3})))
    assert "=> pfd ≤ 9.9996e-4" in said
    assert "pfd < 1e-3 (SIL 3, failure measure only): met" in said


def test_a_time_is_rounded_to_the_side_that_still_serves():
    assert long_time(17_519, round_up=False) == "1.99 years"
    assert long_time(731, round_up=True) == "1.01 months"
