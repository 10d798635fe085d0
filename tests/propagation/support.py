"""Short ways to write the parts of a case."""

import claimbound
from tests.support import assumption, part

SURE = assumption(1)


def claim(level, confidence=0.5, unit="pfd"):
    return {"claim": {unit: level, "confidence": confidence}}


def believed(pfd, confidence, **more):
    return part({"pfd": pfd, "confidence": confidence}, **more)


def rate(value, **more):
    return part({"rate": value}, **more)


def explained(case, node=None):
    return " ".join(claimbound.explain(case, node).split())
