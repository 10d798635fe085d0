"""Reading Open-PSA models."""

import itertools
import math
import random
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

import claimbound
from tests.certificates.support import assert_certified
from tests.support import EXAMPLES, ROOT, assert_bound, codes, errors_of

ARALIA = ROOT.parent / "shared" / "peers" / "open-psa"
needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="scram is not installed")


def tag(name, *children, **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    inner = (f'<float value="{c}"/>' if isinstance(c, int | float) else c for c in children)
    return f"<{name}{written}>{''.join(inner)}</{name}>"


def ref(name, kind="event"):
    return f'<{kind} name="{name}"/>'


def define(kind, name, *body, **attributes):
    return tag(f"define-{kind}", *body, **attributes).replace(">", f' name="{name}">', 1)


def gate(name, formula):
    return define("gate", name, formula)


def events(**values):
    return "".join(define("basic-event", name, value) for name, value in values.items())


@pytest.fixture
def load(tmp_path):
    def read(*definitions, nodes=None, **top):
        (path := tmp_path / "tree.xml").write_text(tag("opsa-mef", *definitions))
        if nodes is None:
            return claimbound.load(path)
        return claimbound.from_dict({"include": [str(path)], "nodes": nodes, **top})

    return read


def top_of(case):
    return claimbound.evaluate(case)[case.root].pfd


def solved_by_scram(path, *options):
    command = ["scram", "--bdd", "--probability", "true", "--limit-order", "1", *options, path]
    return ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)


@needs_scram
@pytest.mark.parametrize("path", sorted(ARALIA.glob("*.xml")), ids=lambda path: path.stem)
def test_industrial_trees_agree_with_scram(path):
    exact = float(next(solved_by_scram(path).iter("sum-of-products")).get("probability"))
    result = claimbound.evaluate(claimbound.load(path))
    if "<not>" in path.read_text():
        assert (result["r1"].pfd >= exact, codes(result.diagnostics)) == (True, ["negation"])
    else:
        assert (float(f"{result['r1'].pfd:.6g}"), result.diagnostics) == (exact, ())


@needs_scram
def test_periodic_tests_are_just_above_the_average_that_scram_gives():
    path = Path(shutil.which("scram")).parents[1] / "share/scram/input/HIPPS/HIPPS.xml"
    if not path.exists():
        pytest.skip("scram's sample models are not installed")
    assert 0.01247 <= top_of(claimbound.load(path)) <= 0.01247 * 1.015


def test_the_example_by_hand():
    sensors = 3 * 1e-6 - 2 * 1e-9
    systems = sensors + (1 - sensors) * 1e-5 * 2e-3
    breakers = 2e-6 + (1 - 2e-6) * 0.98e-4**2
    result = claimbound.evaluate(claimbound.load(EXAMPLES / "fault-tree" / "trip.xml"))
    assert_bound(result["NoTrip"].pfd, systems + (1 - systems) * breakers)
    assert_certified(claimbound.evaluate(claimbound.load(EXAMPLES / "fault-tree" / "case.yaml")))


MEANINGS = {
    "and": all,
    "or": any,
    "nand": lambda values: not all(values),
    "nor": lambda values: not any(values),
    "xor": lambda values: values[0] != values[1],
    "iff": lambda values: values[0] == values[1],
    "imply": lambda values: values[1] or not values[0],
    "not": lambda values: not values[0],
    "atleast": lambda values: sum(values) >= 2,
    "cardinality": lambda values: 1 <= sum(values) <= 2,
}


def random_formula(rng, names, depth):
    """Its text, and its truth in a state."""
    name = rng.choice(names)
    if not depth:
        return ref(name), lambda state: state[name]
    kind = rng.choice([*MEANINGS, "and", "and", "or"])
    if kind in ("atleast", "cardinality"):
        three, limits = (
            rng.sample(names, 3),
            {"min": 2} if kind == "atleast" else {"min": 1, "max": 2},
        )
        return tag(kind, *map(ref, three), **limits), lambda s: MEANINGS[kind](
            [s[n] for n in three]
        )
    inner = [random_formula(rng, names, rng.randrange(depth)) for _ in range(2 - (kind == "not"))]
    return tag(kind, *(text for text, _ in inner)), lambda s: MEANINGS[kind](
        [f(s) for _, f in inner]
    )


@pytest.mark.parametrize("seed", range(80))
def test_any_formula_is_exact_or_else_bounded_above_with_a_warning(load, seed):
    rng, pfds = random.Random(seed), {"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.05}
    inner, inner_holds = random_formula(rng, [*pfds, "on", "off"], 2)
    outer, holds = random_formula(rng, [*pfds, "on", "off", "G", "G2"], 3)
    houses = define("house-event", "on", tag("constant", value="true")) + define(
        "house-event", "off"
    )
    gates = gate("Top", outer) + gate("G", inner) + gate("G2", tag("not", ref("G")))
    user = {"User": {"type": "goal", "supported_by": ["Top"]}}
    case, truth = load(gates, events(**pfds), houses, nodes=user), 0.0
    for failed in itertools.product((False, True), repeat=4):
        state = dict(zip(pfds, failed, strict=True)) | {"on": True, "off": False}
        state |= {"G": inner_holds(state), "G2": not inner_holds(state)}
        truth += holds(state) * math.prod(p if state[n] else 1 - p for n, p in pfds.items())
    assert_bound(
        top_of(case), truth, 1 if "negation" in codes(case.diagnostics) else truth + 1e-299
    )


TIME = "<system-mission-time/>"
SPREAD = tag("uniform-deviate", 0.01, 0.03)


@pytest.mark.parametrize(
    ("expression", "pfd"),
    [
        (tag("exponential", 1e-4, TIME), 1 - math.exp(-0.1)),
        (tag("GLM", 0, 1e-3, 0.1, TIME), 1 / 101),
        (tag("GLM", 0.5, 1e-3, 0.1, TIME), 0.5),
        (tag("Weibull", 2000, 2, 0, TIME), 1 - math.exp(-0.25)),
        (tag("periodic-test", 1e-6, 720, 360, TIME), 3.6e-4),
        (tag("periodic-test", 1e-6, 720, 1000, TIME), 5e-4),
        (tag("periodic-test", 1e-6, 0.125, 720, 0, TIME), 3.68e-4),
        (tag("periodic-test", 1e-6, 720, 720, 719), 7.2e-4),
        (tag("periodic-test", 1e-6, 0.125, 720, 0, 719), 7.28e-4),
        (tag("div", tag("mod", 7, 2), 10), 0.1),
        (tag("div", tag("sub", 1, 0.5, 0.25), 5), 0.05),
        (tag("mul", 2, SPREAD), 0.04),
        (tag("lognormal-deviate", 1e-3, 3, 0.95), 1e-3),
        (tag("lognormal-deviate", -7, 2), math.exp(-5)),
        (tag("beta-deviate", 1, 9), 0.1),
        (tag("gamma-deviate", 2, 0.01), 0.02),
        (tag("histogram", 0, tag("bin", 0.2, 3), tag("bin", 0.4, 1)), 0.15),
    ],
)
def test_the_number_of_an_event(load, expression, pfd):
    definitions = (
        gate("Top", ref("e")),
        events(e=ref("p", "parameter")),
        define("parameter", "p", expression),
    )
    assert_bound(top_of(load(*definitions, nodes={}, mission={"hours": 1000})), pfd)


def test_the_mean_of_a_distribution_is_no_certain_claim(load):
    target = {"target": {"claim": {"pfd": 0.025, "confidence": 0.5}}}
    result = claimbound.evaluate(
        load(gate("Top", ref("e")), events(e=SPREAD), nodes={"Top": target})
    )
    assert_bound(result["Top"].doubt, 0.02 / 0.025)
    assert_certified(result)


def test_a_distribution_that_two_events_share_draws_a_warning(load):
    shared = dict.fromkeys("ab", ref("p", "parameter"))
    case = load(
        gate("Top", tag("and", ref("a"), ref("b"))),
        events(**shared),
        define("parameter", "p", SPREAD),
    )
    assert codes(case.diagnostics) == ["shared-distribution"]


def test_the_mission_time_is_warned_of_if_assumed_and_cannot_be_changed_later(load):
    case = load(gate("Top", ref("e")), events(e=tag("exponential", 1e-5, TIME)))
    assert_bound(top_of(case), 1 - math.exp(-0.0876))
    assert codes(case.diagnostics) == ["assumed-mission"]
    assert codes(errors_of(claimbound.change, case, {"mission.hours": 1e5})) == ["unknown-path"]


@pytest.mark.parametrize(
    ("definitions", "named"),
    [
        (events(e=0.1) + define("event-tree", "Leak"), "event tree 'Leak'"),
        (events(e=0.1) + define("substitution", "Swap"), "substitution 'Swap'"),
        (define("CCF-group", "G", tag("members", ref("e", "basic-event")), model="MGL"), "MGL"),
        (events(e=tag("extern-function", 1)), "extern-function"),
        (events(e=tag("periodic-test", *[1] * 11)), "11 arguments"),
        (events(e=tag("sub", 1, tag("GLM", 0.9, 1e-3, 0.01, TIME))), "falls with time"),
        (events(e=tag("mod", 7.5, 2.5)), "<mod> has no value"),
        (events(e=tag("float", 0.5, value=0.1)), "<float> must be empty"),
        (events(e=0.1) + gate("G", f'<event name="e">{ref("f")}</event>'), "<event> must be empty"),
        pytest.param(
            events(e=ref("p0", "parameter"))
            + "".join(
                define(
                    "parameter", f"p{k}", "<abs>" * 20, ref(f"p{k + 1}", "parameter"), "</abs>" * 20
                )
                for k in range(90)
            ),
            "nested over 100 deep",
            id="deep parameters",
        ),
        (events(e=tag("div", 1e-4, SPREAD)), "mean of <div>"),
        (events(e=tag("sub", 1, tag("exponential", SPREAD, 1))), "mean of <exponential>"),
        (
            events(e=ref("p", "parameter")) + define("parameter", "p", 0.1, unit="years-1"),
            "years-1",
        ),
        (
            events(e=ref("p", "parameter")) + define("parameter", "p", ref("p", "parameter")),
            "itself",
        ),
        (events(e=1.5), "between 0 and 1"),
        (events(e=tag("float", value="1e-400")), "no number"),
        (events(e=0.1) + events(e=0.2), "already defined"),
        (gate("e", ref("Top")), "use each other"),
        (events(f=0.1), "'e' is not defined"),
    ],
)
def test_what_cannot_be_bounded_is_refused_by_name(load, definitions, named):
    [error] = errors_of(load, gate("Top", ref("e")), definitions)
    assert (named in error.message, error.line) == (True, 1)


def test_a_private_name_hides_a_public_one_and_files_join(load, tmp_path):
    (tmp_path / "data.xml").write_text(tag("opsa-mef", tag("model-data", events(e=0.1))))
    pump = define("component", "Pump", gate("G", ref("e")), events(e=0.5), role="private")
    tree = define("fault-tree", "T", gate("Top", tag("and", ref("e"), ref("Pump.G"))), pump)
    case = load(tree, tag("include", file="data.xml"))
    assert_bound(top_of(case), 0.05)
    assert set(case.nodes) == {"Top", "e", "T.Pump.G", "T.Pump.e", "Independence"}


def test_several_tops_are_joined_unless_the_case_chooses(load):
    model = gate("A", ref("a")), gate("B", ref("b")), events(a=0.1, b=0.2)
    joined, chosen = load(*model), load(*model, nodes={"G": {"type": "goal", "supported_by": "B"}})
    assert [top_of(joined), top_of(chosen)] == pytest.approx([0.28, 0.2])
    assert codes(joined.diagnostics) == codes(chosen.diagnostics) == ["not-represented"]


@pytest.mark.parametrize(
    ("nodes", "pfd"),
    [
        ({"a": {"belief": {"pfd": 0.01, "confidence": 0.9}}}, 0.109 * 0.2),
        ({"a": {"belief": {"rate": 1e-5}}}, 0.005 * 0.2),
        ({"a": {"proof_test": {"interval": 100}}}, 0.005 * 0.2),
        ({"Independence": {"confidence": 0.9}}, 0.9 * 0.01 + 0.1 * 0.05),
    ],
)
def test_an_overlay_replaces_a_number_or_doubts_independence(load, nodes, pfd):
    tested = tag("periodic-test", 1e-4, 1000, 0, TIME)
    case = load(gate("Top", tag("and", ref("a"), ref("b"))), events(a=tested, b=0.2), nodes=nodes)
    assert_bound(top_of(case), pfd)


def test_an_overlay_that_turns_a_house_event_off_is_not_lost_beneath_a_negation(load):
    either = tag("or", tag("and", ref("h"), ref("a")), tag("and", tag("not", ref("h")), ref("b")))
    model = (
        gate("Top", either),
        events(a=0.1, b=0.2),
        define("house-event", "h", tag("constant", value="true")),
    )
    assert_bound(top_of(load(*model)), 0.1)
    assert_bound(top_of(load(*model, nodes={"h": {"belief": {"pfd": 0}}})), 0.2)


def test_a_file_included_within_a_tree_cannot_miss_its_private_names(load, tmp_path):
    (tmp_path / "inner.xml").write_text(tag("opsa-mef", gate("Top", ref("a"))))
    include, private = (
        tag("include", file="inner.xml"),
        define("basic-event", "a", 0.1, role="private"),
    )
    assert_bound(top_of(load(define("fault-tree", "T", include), events(a=0.001))), 0.001)
    with pytest.raises(claimbound.CaseError, match="private names"):
        load(define("fault-tree", "T", include, private), events(a=0.001))
