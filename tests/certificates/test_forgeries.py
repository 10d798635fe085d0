"""No altered certificate proves more than is true."""

import copy
import random

import pytest

import claimbound
from tests.certificates.support import (
    REFERENCE_CASES,
    check,
    claiming_only,
    figures,
    honest,
    places,
)
from tests.support import REFERENCE, assumption, case_of, gate, independent, part

# The figures of a chosen prior are taken on trust, and listed as such.
PROVED_CASES = [name for name in REFERENCE_CASES if "model:" not in (REFERENCE / name).read_text()]
each_case = pytest.mark.parametrize("name", PROVED_CASES)
ALTERATIONS = 25
# The evaluator may be this much above the true worst case.
SLACK = 1e-5


@each_case
def test_one_claim_lowered_fails_and_is_named(name):
    for node, measure, value in figures(honest(name)):
        forged = honest(name)
        assert check(claiming_only(forged, node, measure, value)).code == 0
        forged["claims"][node][measure] = 0.98 * value
        code, text = check(forged)
        assert code == 1
        assert f"{node}, step" in text


@each_case
@pytest.mark.parametrize("keys", [{"phi"}, {"phi", "level", "offset"}], ids=["phi", "all"])
def test_claim_lowered_throughout_the_proof_fails(name, keys):
    forged = honest(name)
    for step in forged["proof"]["steps"]:
        step |= {key: 0.98 * step[key] for key in keys & step.keys()}
    for node, measure, value in figures(forged):
        assert check(claiming_only(forged, node, measure, 0.98 * value)).code == 1


RULES = """unknown_rule independent common_cause independent_failures copies common_share shared
    vote_and_common_share proof_test fault_tree claims tail expectation from_mean at_peak weigh
    belief on_trust update before_tests successor sides charge legs all_exceed possibly_perfect
    context limit outright"""


def alter(certificate, index, rng):
    """Change one thing in a step, or put another step in its place."""
    steps = certificate["proof"]["steps"]
    holder, key = rng.choice([(steps, index), *places(steps[index])])
    value = holder[key]
    if holder is steps:
        flag = rng.choice(["untested", "whole", "series"])
        trusted = {"rule": "on_trust", "value": 0}
        options = [rng.choice(steps[: index + 1]), value | {flag: not value.get(flag)}, trusted]
    elif isinstance(value, bool):
        options = [not value]
    elif isinstance(value, float):
        options = [value * factor for factor in (0, 0.5, 0.98, 0.9999, 1.02, 2)]
    elif isinstance(value, list):
        options = [[], value[1:], value[:-1], value[::-1], value[:1] * len(value)]
    elif isinstance(value, str):
        options = RULES.split() if key == "rule" else list(certificate["case"]["nodes"])
    else:
        options = [None, 0, (value or 0) + 1, rng.randrange(index + 1)]
    holder[key] = rng.choice(options)
    return f"step {index}: {key} from {value} to {holder[key]}"


def steps_behind(certificate, node, measure):
    reached = {certificate["proof"]["facts"][node][measure]}
    for index, step in reversed(list(enumerate(certificate["proof"]["steps"]))):
        reached.update(step.get("of", ()) if index in reached else ())
    return sorted(reached - {None})


@each_case
def test_altered_proof_never_gives_a_lower_figure(name):
    rng = random.Random(name)
    for _ in range(ALTERATIONS):
        forged = honest(name)
        node, measure, value = rng.choice(figures(forged))
        if behind := steps_behind(forged, node, measure):
            # Most steps are single claims of an envelope, so each rule gets an even chance.
            rules = [forged["proof"]["steps"][k]["rule"] for k in behind]
            (index,) = rng.choices(behind, [1 / rules.count(rule) for rule in rules])
            change = alter(forged, index, rng)
            lowered = claiming_only(forged, node, measure, value * (1 - SLACK))
            assert check(lowered).code == 1, f"{node} {measure}, {change}"


def fewer_tests(node, nodes):
    for key in {"demands", "hours"} & node.get("evidence", {}).keys():
        node["evidence"][key] = int(node["evidence"][key] * 0.9)


def a_failure(node, nodes):
    if "evidence" in node:
        node["evidence"]["failures"] += 1


def more_doubt(node, nodes):
    for holder, key in places([node.get("belief")]):
        if key in ("confidence", "fault_free"):
            holder[key] *= 0.99
    if "confidence" in node:
        node["confidence"] *= 0.99


def a_defeat(node, nodes):
    node["defeated"] = True


def a_claim_limit(node, nodes):
    node["claim_limit"] = 0.05


def a_new_assumption(node, nodes):
    nodes["New"] = assumption(0.99)
    node["in_context_of"] = [*node.get("in_context_of", ()), "New"]


def doubted_tests(node, nodes):
    if "evidence" in node:
        nodes["New"] = assumption(0.9)
        node["evidence"].setdefault("assuming", "New")


def an_objection(node, nodes):
    name = next(name for name in nodes if nodes[name] is node)
    nodes["New"] = {"type": "counter-goal", "challenges": [name], "confidence": 0.05}


def a_lost_excuse(node, nodes):
    if excuse := node.get("evidence", {}).pop("excused", None):
        del nodes[excuse["assuming"]]


def lost_independence(node, nodes):
    if isinstance(node.get("combine"), dict):
        node["combine"] = {"rule": node["combine"]["rule"]}


def assert_proves_nothing_worse(certificate, weaker):
    """Returns how many of the weaker case's figures are worse than those claimed."""
    forged, worse = certificate | {"case": weaker["case"]}, 0
    for node, measure, value in figures(certificate):
        now = weaker["claims"].get(node, {}).get(measure, 0)
        if now is None or now > value * (1 + SLACK):
            assert check(claiming_only(forged, node, measure, value)).code == 1, (node, measure)
            worse += 1
    return worse


WEAKENINGS = [fewer_tests, a_failure, more_doubt, a_defeat, a_claim_limit, a_new_assumption]
WEAKENINGS += [doubted_tests, an_objection, a_lost_excuse, lost_independence]
WEAKER_CASES = 15


@pytest.mark.parametrize("weaken", WEAKENINGS, ids=lambda weaken: weaken.__name__)
def test_good_proof_fails_for_a_weaker_case(weaken):
    targets = [(name, node) for name in PROVED_CASES for node in honest(name)["case"]["nodes"]]
    random.Random(weaken.__name__).shuffle(targets)
    refused = 0
    for name, node in targets:
        certificate = honest(name)
        case = copy.deepcopy(certificate["case"])
        weaken(case["nodes"][node], case["nodes"])
        if case == certificate["case"]:
            continue
        try:
            weaker = claimbound.certify(claimbound.from_dict(case))
        except claimbound.CaseError:
            continue  # the change makes no sense on this node
        refused += bool(assert_proves_nothing_worse(certificate, weaker))
        if refused == WEAKER_CASES:
            break
    assert refused


@pytest.mark.parametrize("dependence", ["independent", "independent-failures"])
def test_good_proof_fails_once_a_part_is_shared(dependence):
    nodes = {name: part(0.01) for name in "PQS"} | {"A": assumption(1)}
    nodes |= {"L": gate("series", "P", "S"), "Top": gate("1oo2", "L", "R", dependence=dependence)}
    apart = claimbound.certify(case_of(**nodes, T=part(0.01), R=gate("series", "Q", "T")))
    shared = claimbound.certify(case_of(**nodes, R=gate("series", "Q", "S")))
    del apart["claims"]["T"], apart["proof"]["facts"]["T"], apart["proof"]["units"]["T"]
    assert assert_proves_nothing_worse(apart, shared) == 1
    assert "Top, step" in check(apart | {"case": shared["case"]}).text


def test_good_proof_fails_once_an_assumption_is_shared():
    def pair(context):
        parts = {"P": part(0.01, in_context_of=["C"]), "Q": part(0.01, in_context_of=[context])}
        doubts = {"A": assumption(1), "C": assumption(0.99), context: assumption(0.99)}
        return claimbound.certify(case_of(**parts, **doubts, Top=independent("1oo2", *parts)))

    assert assert_proves_nothing_worse(pair("D"), pair("C")) == 1


@each_case
def test_good_proof_passes_for_a_reworded_case(name):
    certificate = honest(name)
    case = certificate["case"]
    case["title"], case["nodes"] = "In other words", dict(reversed(case["nodes"].items()))
    for node in case["nodes"].values():
        node["text"] = "Put another way"
        node.get("supported_by", []).reverse()
    code, text = check(certificate)
    assert code == 0, text


@pytest.mark.parametrize(
    ("name", "key", "stronger"),
    [
        ("cases/one-failure.yaml", "demands", lambda demands: 2 * demands),
        ("cases/1oo2-independent.yaml", "confidence", lambda confidence: (1 + confidence) / 2),
        ("cases/nested-assumptions.yaml", "confidence", lambda confidence: (1 + confidence) / 2),
        ("cases/claim-limit.yaml", "claim_limit", lambda limit: limit / 2),
    ],
)
def test_good_proof_passes_for_a_stronger_case(name, key, stronger):
    certificate = honest(name)
    for holder in [holder for holder, at in places(certificate["case"]["nodes"]) if at == key]:
        holder[key] = stronger(holder[key])
    assert certificate != honest(name)
    code, text = check(certificate)
    assert code == 0, text
