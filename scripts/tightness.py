"""Sets bounds beside the worst explicit worlds that the adversary finds."""

from pathlib import Path

import claimbound
from claimbound.formats.native.plain import plain_document
from tests.adversary.search import worst_found
from tests.support import assumption, campaign, gate, independent, part

EXAMPLES = Path(__file__).parent.parent / "examples"
LONG = {"demands": 8000}


def channels(count, pfd, confidence, tests=0):
    nodes = {f"P{k}": part({"pfd": pfd, "confidence": confidence}) for k in range(count)}
    for name in list(nodes) if tests else ():
        nodes[name]["supported_by"], nodes[f"Sn{name}"] = [f"Sn{name}"], campaign(tests)
    return nodes


def vote(rule, *belief, dependence="independent", claim=None, beta=None):
    nodes = channels(int(rule[-1]), *belief)
    top = gate(rule, *(name for name in nodes if name[0] == "P"), dependence=dependence, beta=beta)
    return {"G": top | target(claim), **nodes} | ({"A": assumption(1)} if dependence else {})


def target(claim):
    return {"target": {"claim": {"pfd": claim, "confidence": 0.5}}} if claim else {}


def shapes():
    """(description, measure, mission, nodes)"""
    yield (
        "2oo3, each 99% sure of 1e-3; claim 1e-2",
        "doubt",
        {},
        vote("2oo3", 1e-3, 0.99, claim=1e-2),
    )
    yield "2oo4, the same; claim 1e-5", "doubt", {}, vote("2oo4", 1e-3, 0.99, claim=1e-5)
    yield (
        "2oo3, the same with 1,000 tests; claim 1e-5",
        "doubt",
        {},
        vote("2oo3", 1e-3, 0.99, 1000, claim=1e-5),
    )
    yield (
        "2oo3, the same, β = 0.05; claim 1e-3",
        "doubt",
        {},
        vote("2oo3", 1e-3, 0.99, claim=1e-3, beta=0.05),
    )
    mission = "mission_failure"
    yield "1oo2, each 99% sure of 1e-4; 8,000 demands", mission, LONG, vote("1oo2", 1e-4, 0.99)
    yield "2oo4, the same", mission, LONG, vote("2oo4", 1e-4, 0.99)
    yield (
        "1oo2, the same with 5 tests; 800,000 demands",
        mission,
        {"demands": 800_000},
        vote("1oo2", 1e-4, 0.99, 5),
    )
    failures = {"dependence": "independent-failures"}
    yield (
        "1oo2, `independent-failures`; 8,000 demands",
        mission,
        LONG,
        vote("1oo2", 1e-4, 0.99, **failures),
    )
    yield (
        "2oo3, `independent-failures`, with 1,000 tests",
        "pfd",
        {},
        vote("2oo3", 1e-4, 0.99, 1000, **failures),
    )
    yield (
        "1oo2, `possibly-perfect`, each 99.9% sure of 1e-5",
        "pfd",
        {},
        vote("1oo2", 1e-5, 0.999, dependence="possibly-perfect"),
    )
    unlike = vote("1oo2", 1e-4, 0.99, dependence=None) | {"P1": part(1e-2)}
    yield "1oo2, `unknown`: 99% sure of 1e-4, and certain of 1e-2", "pfd", {}, unlike

    protected = {
        "G": independent("protected", "D", "P0"),
        "D": part({"rate": 1e-3}),
        "A": assumption(1),
    }
    yield (
        "`protected`, 99.9% sure of 1e-5; 263 demands expected",
        mission,
        {"hours": 262_800},
        protected | channels(1, 1e-5, 0.999),
    )

    lines = {f"L{k}": independent("series", f"P{k}", f"S{k // 2}") for k in range(4)}
    supplied = {
        "G": independent("2oo4", *lines, **target(0.02)),
        "S0": part(2.5e-4),
        "S1": part(2.5e-4),
    }
    yield (
        "2oo4 on two shared supplies; claim 0.02",
        "doubt",
        {},
        supplied | lines | channels(4, 1e-3, 0.99) | {"A": assumption(1)},
    )

    pairs = {f"F{k}": independent("1oo2", f"P{2 * k}", f"P{2 * k + 1}") for k in range(4)}
    nodes = (
        {"G": gate("series", *pairs, **target(1e-4)), "A": assumption(0.99)}
        | pairs
        | channels(8, 1e-3, 1)
    )
    yield "four pairs in series, on one assumption of 0.99; claim 1e-4", "doubt", {}, nodes


def rows():
    cases = [
        (text, measure, claimbound.from_dict({"mission": m, "nodes": nodes}))
        for text, measure, m, nodes in shapes()
    ]
    for name in ("sizewell", "guard-lines", "safety-function", "long-mission", "overlay/case"):
        case = claimbound.load(EXAMPLES / f"{name}.yaml")
        found = claimbound.evaluate(case)[case.root]
        cases += [(f"`{name}.yaml`", check.measure, case) for check in found.targets]
    for text, measure, case in cases:
        bound = getattr(claimbound.evaluate(case)[case.root], measure)
        document = plain_document(case)
        # Each calendar of proof tests makes a trial slower.
        calendars = sum("proof_test" in node for node in document["nodes"].values())
        trials = {0: 300, 1: 100}.get(calendars, 25)
        world = worst_found(document, case.root, measure, bound, trials)
        assert world <= bound * (1 + 1e-6), text
        yield (
            text,
            measure.replace("_", " "),
            f"{bound:.3g}",
            f"{world:.3g}",
            f"{bound / world:.2f}",
        )
