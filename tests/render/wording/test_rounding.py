import math
import random
from decimal import Decimal

import pytest

from claimbound.render.wording.rounding import assurance, bound


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (1e-4 + 2e-4, "3e-4"),
        (3.0001e-4, "3.01e-4"),
        (0.012341, "0.0124"),
        (0.9996, "0.9996"),
        (1, "1"),
        (0, "0"),
        (1e-300, "1e-300"),
        (math.inf, "unbounded"),
    ],
)
def test_bounds_round_up(value, shown):
    assert bound(value) == shown


@pytest.mark.parametrize(
    ("failure", "shown"),
    [
        (1.2301e-4, "0.999876"),
        (0.01, "0.99"),
        (1e-20, "1 − 1e-20"),
        (0.99999, "1e-5"),
        (1, "0"),
        (0, "1"),
    ],
)
def test_survival_rounds_down_and_never_to_0_or_1(failure, shown):
    assert assurance(failure) == shown


def test_no_shown_figure_is_kinder_than_the_bound():
    rng = random.Random(1)
    for value in (10 ** rng.uniform(-6.9, 0) for _ in range(2000)):
        assert value * (1 - 1e-9) <= float(bound(value)) <= value * 1.011
        assert float(1 - Decimal(assurance(value))) >= value * (1 - 1e-9)
