"""Plants optimistic bugs in the evaluator, one at a time: python -m scripts.planted_bugs [SEEDS]

A bug is caught if the checker refuses a certificate whose figures the bug lowered. A lowered figure
may rightly pass: if it is a chosen prior's, which is taken on trust, or if it is still a true bound.
"""

import math
import sys
from unittest.mock import patch

import claimbound
from claimbound.bounds.observations import Observations
from claimbound.propagation import routes
from claimbound.propagation.parts import Tested
from claimbound.propagation.rules import weighing
from claimbound.propagation.rules.belief import SolvedBelief
from claimbound.propagation.rules.claim_limit import Limited
from claimbound.propagation.rules.common_cause import CommonCause
from claimbound.propagation.rules.fault_tree import FaultTree
from claimbound.propagation.rules.identical import Copies
from claimbound.propagation.rules.legs import IndependentLegs
from claimbound.propagation.rules.protected import Unprotected
from claimbound.propagation.rules.series import Series
from claimbound.propagation.rules.successor import Successor
from claimbound.propagation.rules.unknown_vote import UnknownVote
from claimbound.propagation.rules.unless import Unless
from claimbound.propagation.rules.update import Update
from claimbound.propagation.sharing import Sharing
from tests.adversary.random_cases import KINDS
from tests.support import REFERENCE


def instead(owner, name, wrong):
    """`wrong` takes the right function, and then its arguments."""
    right = getattr(owner, name)
    return patch.object(owner, name, lambda *args, **more: wrong(right, *args, **more))


def mean_of(step, wrong):
    return patch.object(step, "bound_mean", wrong)


def without_failures(seen):
    return Observations(seen.unit, seen.exposure, 0 * seen.failures)


BUGS = {
    "A belief's mean is 0.1% low": instead(SolvedBelief, "bound_mean", lambda f, s: 0.999 * f(s)),
    "Failures are dropped": instead(Tested, "seen", lambda f, *args: without_failures(f(*args))),
    "Doubted tests always count": instead(Tested, "seen", lambda f, part, *_: f(part)),
    "No belief is ever contradicted": instead(
        Observations, "chance_of_so_many_failures", lambda f, *args: f(*args) * 0 + 1
    ),
    "A series is its worst part": mean_of(Series, lambda step: max(step.means)),
    "Unknown dependence multiplies": mean_of(UnknownVote, lambda step: math.prod(step.means)),
    "Shared parts count as separate": instead(Sharing, "separations", lambda *_, **__: []),
    "A fault tree's mission is its mean": patch.object(
        FaultTree, "bound_mission", lambda step: step.diagram(step.means)
    ),
    "The beta factor is forgotten": mean_of(CommonCause, lambda step: step._terms()[0]),
    "Copies have separate doubts": mean_of(Copies, lambda step: step.rule(step.means)),
    "Protection is always credited": mean_of(Unprotected, lambda step: math.prod(step.means)),
    "Legs multiply": mean_of(IndependentLegs, lambda s: math.prod(leg.mean for leg in s.legs)),
    "A context is never false": mean_of(Unless, lambda step: step.inputs[0].mean),
    "Assumptions get half their doubt": instead(
        weighing, "weigh", lambda f, bounds, doubts: f(bounds, [d / 2 for d in doubts])
    ),
    "A claim limit is ignored": mean_of(Limited, lambda step: min(step.means)),
    "A successor is never worse": instead(
        Successor, "bound_envelope", lambda f, s, grid: f(Successor(s.part, s.inputs, 0.0), grid)
    ),
    "A whole keeps its figure after a failure": instead(
        Update, "_bound", lambda f, step, loss, before: min(before, f(step, loss, before))
    ),
    "A fault waits at most half a test interval": instead(
        routes, "hours_exposed", lambda f, test, *more: min(test.interval / 2, f(test, *more))
    ),
}


def figures(result):
    measures = ("pfd", "rate", "mission_failure", "doubt")
    return [getattr(result[name], key) or 0.0 for name in sorted(result.steps) for key in measures]


def outcomes(cases, right):
    """For each case whose figures are now too low, what becomes of its certificate."""
    for case, expected in zip(cases, right, strict=True):
        result = claimbound.evaluate(case)
        if any(a < b * (1 - 1e-5) for a, b in zip(figures(result), expected, strict=True)):
            try:
                certificate = claimbound.certify(result)
            except Exception:  # the bug has broken the prover too
                yield "unwritten"
            else:
                yield "passed" if claimbound.verify(certificate) else "refused"


def main(seeds):
    cases = [claimbound.load(path) for path in sorted(REFERENCE.glob("*/*.yaml"))]
    cases += [claimbound.from_dict(kind(seed)) for kind in KINDS for seed in range(seeds)]
    right = [figures(claimbound.evaluate(case)) for case in cases]
    print("| Bug | Cases lowered | Refused | No certificate | Passed |\n|---|---|---|---|---|")
    caught = 0
    for name, bug in BUGS.items():
        with bug:
            found = list(outcomes(cases, right))
        counts = [len(found), *map(found.count, ("refused", "unwritten", "passed"))]
        print("|", " | ".join([name, *map(str, counts)]), "|", flush=True)
        caught += "refused" in found
    print(f"\nThe checker caught {caught} of {len(BUGS)} bugs, on {len(cases)} cases.")
    return caught == len(BUGS)


if __name__ == "__main__":
    sys.exit(not main(int(sys.argv[1]) if sys.argv[1:] else 15))
