"""Properties that hold for every argument."""

import copy
import itertools
import json
import random

import numpy as np
import pytest
from scipy.optimize import linprog

import claimbound
from tests.adversary.random_cases import KINDS, random_case
from tests.support import assert_bound, gate, part, result_of

MEASURES = ("pfd", "rate", "mission_failure", "doubt")


def figures(document):
    result = claimbound.evaluate(claimbound.from_dict(document))
    found = {(name, m): getattr(result[name], m) for name in result for m in MEASURES}
    return {key: value for key, value in found.items() if value is not None}


def weakenings(document, by):
    """Each way to lower one confidence or defeat one element, bar the two stated exceptions."""
    for name, node in document["nodes"].items():
        changed = [] if "challenges" in node else [node | {"defeated": True}]
        if "confidence" in node:
            factor = 1 + by if "challenges" in node else 1 - by
            changed.append(node | {"confidence": node["confidence"] * factor})
        if (evidence := node.get("evidence")) and not evidence["failures"]:
            key = "demands" if "demands" in evidence else "hours"
            changed.append(node | {"evidence": evidence | {key: evidence[key] - 1}})
        if "confidence" in (belief := node.get("belief", {})):
            changed.append(
                node | {"belief": belief | {"confidence": belief["confidence"] * (1 - by)}}
            )
        if "claims" in belief:
            # A failure in another leg, or in the whole, bears on it too.
            nearby = document["nodes"] if "Leg" in name else node.get("supported_by", ())
            failed = any(document["nodes"][s].get("evidence", {}).get("failures") for s in nearby)
            if "fault_free" in belief and not (failed and "floor" in belief):
                changed.append(
                    node | {"belief": belief | {"fault_free": belief["fault_free"] * (1 - by)}}
                )
            for index, claim in enumerate(belief["claims"]):
                if not (failed and claim["confidence"] == 1):
                    changed.append(copy.deepcopy(node))
                    changed[-1]["belief"]["claims"][index]["confidence"] -= by / 200
        for replacement in changed:
            yield document | {"nodes": document["nodes"] | {name: replacement}}


@pytest.mark.parametrize("seed", range(1000, 1040))
@pytest.mark.parametrize("kind", KINDS)
def test_doubting_or_defeating_anything_never_improves_a_figure(kind, seed):
    document = kind(seed)
    before = figures(document)
    options = list(weakenings(document, by=0.1 if seed % 2 else 1e-6))
    most = 6 if len(document["nodes"]) < 20 else 3  # the largest take seconds to evaluate
    for weaker in random.Random(seed).sample(options, min(len(options), most)):
        after = figures(weaker)
        assert [key for key in before if after[key] < before[key] * (1 - 1e-9)] == []


@pytest.mark.parametrize("seed", range(1500, 1530))
def test_no_figure_depends_on_a_target_elsewhere(seed):
    document, rng = random_case(seed), random.Random(seed)
    before, others = figures(document), copy.deepcopy(document)
    for name, node in others["nodes"].items():
        if name[0] in "PG" and name != "Plant":
            node["target"] = {"claim": {"pfd": 10 ** rng.uniform(-5, -1), "confidence": 0.5}}
    assert before.items() <= figures(others).items()
    for node in others["nodes"].values():
        node.pop("target", None)
    assert figures(others).items() <= before.items()


@pytest.mark.parametrize("seed", range(2000, 2040))
def test_the_order_of_nodes_and_children_changes_nothing(seed):
    document, rng = random_case(seed, most_parts=6), random.Random(seed)
    shuffled = copy.deepcopy(document)
    shuffled["nodes"] = dict(rng.sample(list(shuffled["nodes"].items()), len(document["nodes"])))
    for node in shuffled["nodes"].values():
        for items in (
            node.get("supported_by"),
            node.get("in_context_of"),
            node.get("belief", {}).get("claims"),
        ):
            rng.shuffle(items or [])
    assert figures(shuffled) == figures(document)


@pytest.mark.parametrize("seed", range(3000, 3040))
@pytest.mark.parametrize("kind", KINDS)
def test_every_node_can_be_explained_and_written_as_strict_json(kind, seed):
    result = claimbound.evaluate(claimbound.from_dict(kind(seed)))
    assert (
        json.loads(json.dumps(result.to_dict(), allow_nan=False))["nodes"].keys() == result.keys()
    )
    for name in result:
        text = claimbound.explain(result, name)
        assert text.startswith(name)
        assert "nan" not in text.lower().split()


@pytest.mark.parametrize("seed", range(40))
def test_unknown_dependence_equals_the_linear_programme(seed):
    rng = random.Random(seed)
    count = rng.randint(2, 6)
    needed = rng.randint(1, count)
    pfds = [round(10 ** rng.uniform(-2.5, -0.1), 4) for _ in range(count)]
    outcomes = np.array(list(itertools.product([0, 1], repeat=count)))
    fails = outcomes.sum(axis=1) > count - needed
    best = linprog(-1.0 * fails, A_ub=outcomes.T, b_ub=pfds, A_eq=[np.ones(2**count)], b_eq=[1])
    parts = {f"P{k}": part(pfd) for k, pfd in enumerate(pfds)}
    assert_bound(result_of(G=gate(f"{needed}oo{count}", *parts), **parts)["G"].pfd, -best.fun)
