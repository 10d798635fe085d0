"""A copy of the checker's folder, with no other package and 2 GB, on good and hostile files."""

import ast
import json
import random
import shutil
import subprocess
import sys

import pytest

import claimcheck
from tests.certificates.support import check, honest, places
from tests.support import ROOT, assumption, independent, part

SOURCE = ROOT / "src" / "claimcheck"
CASE = "real-cases/excused.yaml"


def imports(folder):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_it_imports_only_the_standard_library():
    assert {"decimal"} <= set(imports(SOURCE)) <= sys.stdlib_module_names


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    resource, folder = pytest.importorskip("resource"), tmp_path_factory.mktemp("alone")
    shutil.copytree(SOURCE, folder / "claimcheck", ignore=shutil.ignore_patterns("__pycache__"))

    def limit():
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))  # so that a runaway ends

    def run(content):
        text = content if isinstance(content, str) else json.dumps(content)
        (folder / "proof.json").write_text(text)
        command = [sys.executable, "-E", "-S", "-m", "claimcheck", "proof.json"]
        return subprocess.run(command, cwd=folder, preexec_fn=limit, capture_output=True, text=True)

    return run


def assert_refused(done, code, reason=""):
    assert (done.returncode, done.stdout) == (code, "")
    (line,) = done.stderr.splitlines()
    assert line.startswith({1: "Not proved: ", 2: "Not a certificate: "}[code])
    assert reason in line
    assert "MemoryError" not in line


def test_it_proves_a_good_certificate_and_says_what_it_relied_on(alone):
    done = alone(honest(CASE))
    assert (done.returncode, done.stderr) == (0, "")
    assert all(item in done.stdout for item in ("G1 belief", "Sn1 evidence", "A1 confidence"))


def test_it_lists_a_chosen_prior_as_taken_on_trust(alone):
    assert "taken on trust" in alone(honest("real-cases/jeffreys.yaml")).stdout


NO_CERTIFICATES = {
    "empty": "",
    "a list": "[]",
    "no proof": '{"case": {}, "claims": {}}',
    "deep lists": "[" * 1_000_000 + "]" * 1_000_000,
    "deep mappings": '{"case":' * 300_000 + "1" + "}" * 300_000,
    "a long integer": '{"case": ' + "9" * 1_000_000 + "}",
    "a key twice": '{"case": {}, "claims": {}, "proof": {}, "claims": {}}',
}


@pytest.mark.parametrize("name", NO_CERTIFICATES)
def test_what_is_no_certificate_exits_2(alone, name):
    assert_refused(alone(NO_CERTIFICATES[name]), 2)


def test_a_file_cut_short_anywhere_is_no_certificate():
    content = json.dumps(honest(CASE)).encode()
    assert {claimcheck.check(content[:size]).code for size in range(0, len(content), 7)} == {2}


@pytest.mark.parametrize(
    ("path", "written"),
    [
        *(("claims G1 pfd", bad) for bad in ("NaN", "Infinity", "-1", "null", "true", '"1"')),
        ("claims G1 pfd", "1e999999999999"),
        ("claims G1 pfd", "0." + "9" * 5000),
        ("claims", "{}"),
        ("case nodes Sn1 evidence demands", "1e400"),
        ("case nodes Sn1 evidence", '{"demands": 1e19, "failures": 1e18}'),
        ("case nodes Sn1 evidence failures", "-1"),
        ("case nodes A1 confidence", "1.5"),
        ("case nodes G1 supported_by", '["G1", "Sn1"]'),
        ("case nodes G1 supported_by", '["Sn1", "Nowhere"]'),
        ("case nodes G1 combine", '"999999oo999999"'),
        ("case nodes G1 two\nlines", "1"),
        ("case format", "2"),
        ("proof steps", '[{"rule": "trust_me"}]'),
        ("proof steps", '[{"rule": "limit", "of": [0]}]'),
        ("proof steps", "[]"),
        ("proof facts G1 pfd", "-1"),
        ("proof facts G1 pfd", "1000000000000"),
    ],
    ids=lambda text: text[:40],
)
def test_a_bad_value_exits_1(alone, path, written):
    holder = certificate = honest(CASE)
    *outer, last = path.split(" ")
    for key in outer:
        holder = holder[key]
    holder[last] = "HERE"
    assert_refused(alone(json.dumps(certificate).replace('"HERE"', written)), 1)


def test_an_unknown_key_fails():
    certificate, passed = honest(CASE), []
    for holder, key in list(places([certificate])):
        if isinstance(mapping := holder[key], dict):
            mapping["surprise"] = 1
            passed += [key] * (check(certificate).code != 1)
            del mapping["surprise"]
    assert passed == []


@pytest.mark.parametrize("name", [CASE, "cases/shared-sensor.yaml"])
def test_a_value_of_the_wrong_type_fails(name):
    certificate, rng, passed = honest(name), random.Random(name), []
    for holder, key in list(places([certificate]))[1:]:
        value = holder[key]
        holder[key] = rng.choice([[[[0.5]]], {"surprise": [0.5]}, float("nan")])
        passed += [(key, holder[key])] * (check(certificate).code == 0)
        holder[key] = value
    assert passed == []


def about_top(nodes, steps):
    claims = {name: {"pfd": 1} for name, node in nodes.items() if node["type"] == "goal"}
    proof = {"units": {}, "facts": {"Top": {"pfd": len(steps) - 1}}, "steps": steps}
    return {"case": {"format": 1, "nodes": nodes}, "claims": claims, "proof": proof}


def test_a_proof_with_exponentially_many_combinations_is_refused(alone):
    parts = {f"P{k}": part({"pfd": 0.01, "confidence": 0.9}) for k in range(60)}
    steps = [
        {"rule": "belief", "level": 0.01},
        {"rule": "claims", "of": [0]},
        {"rule": "independent", "of": [1] * len(parts)},
        {"rule": "expectation", "of": [2]},
    ]
    nodes = parts | {"Top": independent("30oo60", *parts), "A": assumption(1)}
    assert_refused(alone(about_top(nodes, steps)), 1, "more work than is allowed")


def test_a_proof_with_an_exponential_decision_diagram_is_refused():
    parts = {f"{side}{k}": part(0.01) for side in "PQ" for k in range(40)}
    pairs = {f"G{k}": independent("1oo2", f"P{k}", f"Q{k}") for k in range(40)}
    tree = {"rule": "fault_tree", "variables": [["part", name] for name in parts]}
    nodes = parts | pairs | {"Top": independent("series", *pairs), "A": assumption(1)}
    content = json.dumps(about_top(nodes, [tree | {"of": [None] * len(parts)}])).encode()
    code, text = claimcheck.check(content, work=500_000)
    assert (code, "more work than is allowed" in text) == (1, True)
