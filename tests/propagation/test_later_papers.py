"""The published figures for road testing and for successors."""

import math
from decimal import Decimal

import pytest

from scripts import later_papers as papers


def last_digit(printed):
    return 10.0 ** Decimal(printed).as_tuple().exponent


@pytest.mark.parametrize(("confidence", "claim", "failures", "printed"), papers.ROAD_TESTS)
def test_miles_of_road_testing(confidence, claim, failures, printed):
    miles = papers.road_test_miles(confidence, claim, failures)
    assert miles == pytest.approx(float(printed), abs=last_digit(printed) / 2)


@pytest.mark.parametrize(("no_worse", "published"), papers.NEW_CITIES)
def test_miles_in_a_new_city(no_worse, published):
    # A world that needs this many: the new city is at the claim wherever the old one is (5%, after
    # its record) and wherever it is worse, and is otherwise at 1.09e-10.
    bad = 0.05 + 1 - no_worse
    needed = math.log(19 * bad / (1 - bad)) / (1.09e-8 - 1.09e-10)
    miles = papers.new_city_miles(no_worse)
    assert needed * (1 - 1e-6) <= miles <= needed * 1.03
    assert miles == pytest.approx(published, rel=0.05)


def test_a_confidence_stated_before_the_old_record_gives_the_published_miles():
    miles = papers.new_city_miles(papers.held_after_the_record(0.99))
    assert miles == pytest.approx(19e6, abs=0.5e6)


@pytest.mark.parametrize(
    ("belief", "demands", "printed"),
    [(belief, *cell) for belief, row in papers.REPLACEMENTS.items() for cell in row.items()],
)
def test_mean_pfd_of_a_replacement(belief, demands, printed):
    # The paper cuts one figure short, and drops the zeros that end another.
    printed = {"0.000037": "0.0000378", "0.001": "0.00100"}.get(printed, printed)
    pfd = papers.replacement_pfd(*belief, demands)
    assert pfd == pytest.approx(float(printed), abs=last_digit(printed) / 2)
