"""Protected, against derivations by hand."""

import math

from tests.propagation.support import SURE, rate
from tests.support import (
    assert_bound,
    assumption,
    gate,
    independent,
    part,
    result_of,
)


class TestRates:
    def test_rates_add_in_series(self):
        result = result_of({"hours": 1000}, G=gate("series", "P", "Q"), P=rate(1e-5), Q=rate(2e-5))
        assert_bound(result["G"].rate, 3e-5)
        assert_bound(result["G"].mission_failure, -math.expm1(-0.03))

    def test_protection_earns_nothing_without_independence(self):
        assert result_of(G=gate("protected", "P", "D"), P=part(1e-3), D=rate(0.1))["G"].rate == 0.1

    def test_a_doubted_context_leaves_the_mission_bound_useful(self):
        result = result_of(
            {"hours": 1e5},
            G=independent("protected", "D", "P"),
            D=rate(1e-3, in_context_of="B"),
            P=part(1e-4),
            A=SURE,
            B=assumption(0.999),
        )
        assert result["G"].rate == math.inf
        assert result.to_dict()["nodes"]["G"]["rate"] is None
        failure = -math.expm1(-0.01)
        assert_bound(result["G"].mission_failure, 0.999 * failure + 0.001, failure + 0.001)

    def test_one_protection_used_twice_is_not_squared(self):
        result = result_of(
            G=independent("protected", "Inner", "P"),
            Inner=independent("protected", "D", "P"),
            D=rate(1.0),
            P=part(1e-3),
            A=SURE,
        )
        assert_bound(result["G"].rate, 1e-3)

    def test_a_missing_branch_leaves_a_rate_unbounded(self):
        assert (
            result_of(G=gate("series", "P", "Q"), P=rate(1e-5), Q={"type": "goal"})["G"].rate
            == math.inf
        )

    def test_above_fault_fixing_only_the_expected_count_bounds_the_mission(self):
        fixing = {
            "model": "fault-fixing",
            "faults": 1,
            "p_fix": 0.1,
            "p_accident": 0.1,
            "rate": 1e-2,
        }
        fixing |= {"fix_months": 0, "fleet": {"units": 10, "utilisation": 1, "months": 12}}
        result = result_of(
            G=independent("protected", "D", "P"), D=part(fixing), P=part(0.5), A=SURE
        )
        assert_bound(result["G"].mission_failure, 0.5)
