"""Cases that hold each kind of evidence and doubt, and the values over which to vary them."""

import claimbound
from tests.support import assumption, campaign, case_of, gate, part


def goal(*supports, **more):
    return {"type": "goal", "supported_by": list(supports), **more}


def sure(level, confidence, *supports, unit="pfd", **belief):
    return goal(*supports, belief={unit: level, "confidence": confidence, **belief})


def review(confidence):
    return {"type": "solution", "confidence": confidence}


def objection(confidence, *targets):
    return {"type": "counter-goal", "confidence": confidence, "challenges": list(targets)}


def excusing(demands, failures, excused):
    return campaign(demands, failures, excused={"failures": excused, "assuming": "Harness"})


def whole(target=None):
    return case_of(
        {"demands": 50},
        G=gate("series", "Pair", "R", "Sn")
        | {"belief": {"from": "parts", "floor": 1e-6}, "target": target or {"pfd": 0.05}},
        Pair=gate("1oo2", "P", "Q", dependence="independent"),
        P=sure(1e-2, 0.9, "SnP", floor=1e-5) | {"claim_limit": 1e-4},
        Q=sure(1e-2, 0.95) | {"confidence": 0.999},
        R=sure(1e-4, 0.9, fault_free=0.5),
        Sn=excusing(5000, 2, 2) | {"confidence": 0.999},
        SnP=campaign(300),
        A=assumption(0.99),
        Harness=assumption(0.99),
        CG=objection(0.002, "R"),
    )


def whole_with_a_claim():
    return whole({"claim": {"pfd": 1e-3, "confidence": 0.9}})


def proof_tested_successor():
    return case_of(
        G=goal(
            "Old",
            "S",
            belief={"no_worse_than": "Old", "confidence": 0.9, "floor": 1e-9},
            proof_test={"interval": 8760},
            target={"sil": 1},
        ),
        Old=sure(1e-6, 1, unit="rate"),
        S={"type": "strategy", "supported_by": ["Sn"], "confidence": 0.999},
        Sn={"type": "solution", "evidence": {"hours": 1e6, "failures": 0}},
    )


def new_version(confidence=0.99):
    return case_of(
        G=goal(
            "Old",
            "Sn",
            belief={"no_worse_than": "Old", "confidence": confidence},
            target={"claim": {"pfd": 1.09e-8, "confidence": 0.95}},
        ),
        Old=sure(1.09e-10, 0.9, "SnOld", floor=1e-15),
        SnOld=campaign(69_244_000),
        Sn=campaign(1000),
    )


def legs():
    return case_of(
        G=gate("legs", "T", "V", "W", dependence="independent") | {"target": {"pfd": 0.01}},
        T=sure(1e-3, 0.99, "Sn", floor=1e-5) | {"confidence": 0.99},
        V=goal("SnV", belief={"model": "jeffreys"}, confidence=0.9),
        W=gate("series", "P", "Q"),
        P=part(1e-5),
        Q=part(1e-5),
        Sn=excusing(6000, 1, 1),
        SnV=campaign(2000),
        A=assumption(0.99),
        Harness=assumption(0.9),
    )


def part_used_twice():
    return case_of(
        G=gate("1oo2", "Whole", "P") | {"target": {"pfd": 0.1}},
        Whole=gate("series", "P", "Q", "Sn", dependence="independent")
        | {"belief": {"from": "parts"}},
        P=sure(1e-3, 0.99),
        Q=sure(1e-3, 0.9),
        Sn=campaign(100),
        A=assumption(0.99),
    )


def plain():
    return case_of(
        G=goal("S", "C", target={"confidence": 0.8}),
        S=gate("legs", "SnA", "SnB", dependence="independent")
        | {"type": "strategy", "confidence": 0.99},
        C=goal("SnC"),
        SnA=review(0.9),
        SnB=review(0.8),
        SnC=review(0.95),
        A=assumption(1),
        CG=objection(0.03, "C"),
    )


def classical(demands=46_050):
    return case_of(
        {"demands": 100},
        G=goal(
            "Sn", belief={"model": "classical"}, target={"claim": {"pfd": 1e-3, "confidence": 0.99}}
        ),
        Sn=campaign(demands),
    )


CASES = [
    whole,
    whole_with_a_claim,
    proof_tested_successor,
    new_version,
    legs,
    part_used_twice,
    plain,
    classical,
]
_CHANCES = [0, 0.7, 0.999, 1]
_VALUES = {
    "confidence": _CHANCES,
    "demands": [1, 3000, 10**8],
    "hours": [0, 1e3, 1e8],
    "failures": [0, 1, 3],
    "floor": [0, 1e-7, 3e-3],
    "pfd": [0, 3e-4, 0.2],
    "rate": [0, 3e-4, 2],
    "claim_limit": [0, 0.03],
    "interval": [100, 1e4],
    "sil": [0, 1, 4],
}


def parameters(case: claimbound.Case):
    """Each number in the case, with some values for it."""

    def paths(prefix, written):
        for key, value in written.items():
            if isinstance(value, dict):
                yield from paths(f"{prefix}{key}.", value)
            elif key in _VALUES:
                yield f"{prefix}{key}", _VALUES[key]

    written = case.to_dict()
    return dict(paths("", written["nodes"] | {"mission": written.get("mission", {})}))
