"""The figures of three papers on road testing and on successors, and the cases that give them here."""

import claimbound
from tests.support import campaign, case_of, part

# Zhao et al. (2019): prior confidence, claim, failures, and the miles needed.
ROAD_TESTS = [
    (0.9, 1.09e-8, 0, "69e6"),
    (0.1, 1.09e-8, 0, "476e6"),
    (0.9, 4.12e-9, 1, "3.88e9"),
    (0.9, 8.72e-9, 43, "7.89e10"),
]
# Zhao et al. (2020): confidence that the new city is no worse, and the further miles needed.
NEW_CITIES = [(0.99, 19e6), (0.8, 170e6)]
# Littlewood et al. (2020): by the old system's chance of no fault and the confidence that the new
# one is no worse, the worst mean pfd after each number of clean tests.
REPLACEMENTS = {
    (0, 0.9): {0: "0.11089", 10: "0.00513", 1000: "0.00104", 10_000: "0.001"},
    (0, 1): {0: "0.01099", 10: "0.00135", 1000: "0.001", 10_000: "0.001"},
    (0.5, 0.9): {10: "0.0047", 1000: "0.00036", 10_000: "0.000037"},
    (0.95, 0.9): {10: "0.0042", 1000: "0.000061", 10_000: "0.0000061"},
    (0.5, 0.99): {10: "0.00121", 1000: "0.00028", 10_000: "0.000029"},
}


def vehicle(confidence):
    return {"pfd": 1.09e-10, "confidence": confidence, "floor": 1e-15}


def least_miles(belief, claim, failures=0, old=None):
    target = {"claim": {"pfd": claim, "confidence": 0.95}}
    goal = part(belief, supported_by=["Sn", "Old"] if old else ["Sn"], target=target)
    case = case_of(G=goal, Sn=campaign(100, failures), **(old or {}))
    return claimbound.solve(case, "Sn.evidence.demands").value


def road_test_miles(confidence, claim, failures):
    return least_miles(vehicle(confidence), claim, failures)


def new_city_miles(no_worse):
    """The old record is the first road test, stopped as soon as it met its claim."""
    confidence, claim, failures, _ = ROAD_TESTS[0]
    old = {
        "Old": part(vehicle(confidence), supported_by=["SnOld"]),
        "SnOld": campaign(road_test_miles(confidence, claim, failures)),
    }
    return least_miles({"no_worse_than": "Old", "confidence": no_worse}, claim, old=old)


def held_after_the_record(no_worse):
    """What a confidence stated before the old record becomes, under the prior that is worst for it.

    The new city is worse only where the old is good, and the record takes "good" from 90% to 95%.
    """
    return 1 - (1 - no_worse) * 0.95 / 0.9


def replacement_pfd(fault_free, no_worse, demands):
    case = case_of(
        G=part({"no_worse_than": "Old", "confidence": no_worse}, supported_by=["Old", "Sn"]),
        Old=part({"pfd": 1e-3, "confidence": 0.99, "fault_free": fault_free}),
        Sn=campaign(demands),
    )
    return claimbound.evaluate(case)["G"].pfd
