"""A report says whether its own figures passed the checker."""

import hashlib
import html
import os
import re
import shlex
import subprocess
import sys

import claimbound
from claimbound.certificates import proof
from claimbound.propagation.rules.series import Series
from claimbound.render.report import checking
from tests.support import SIZEWELL, case_of, gate, part, run

PASSED = "The figures were checked."
FAILED = "THE FIGURES FAILED THEIR CHECK."


def reported(case, folder):
    warnings = claimbound.report(case, folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8"), [
        (one.code, one.severity) for one in warnings
    ]


def pair():
    return case_of(Top=gate("series", "L", "R"), L=part(1e-3), R=part(2e-3))


def test_the_hash_is_that_of_the_certificate_of_the_changed_case(tmp_path):
    case, changed = tmp_path / "case.yaml", ("--set", "L.belief.pfd=5e-3")
    claimbound.convert(pair(), case)
    run("report", case, "-o", tmp_path / "report.html", "--node", "L", *changed)
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert PASSED in text
    assert "scenarios and sensitivity are not certified" in text
    assert "figures on trust" not in text
    for settings in (changed, ()):
        run("certify", case, "-o", tmp_path / "proof.json", *settings)
        digest = hashlib.sha256((tmp_path / "proof.json").read_bytes()).hexdigest()
        assert (digest in text) == bool(settings)


def test_a_model_on_trust_is_named(tmp_path):
    fitted = {"type": "goal", "belief": {"model": "beta", "a": 1, "b": 999}}
    text, _ = reported(case_of(Top=gate("series", "L", "R"), L=part(1e-3), R=fitted), tmp_path)
    assert PASSED in text
    assert "figures on trust: R (beta)." in text


def test_an_optimistic_figure_is_denounced_before_the_verdict(tmp_path, monkeypatch):
    honest = Series.bound_mean
    monkeypatch.setattr(Series, "bound_mean", lambda step: honest(step) * 0.98)
    text, warnings = reported(pair(), tmp_path)
    assert PASSED not in text
    assert text.index(FAILED) < text.index("Not proved: Top") < text.index("is at most")
    assert warnings == [("not-proved", "warning")]


def test_a_proof_that_cannot_be_made_is_no_pass(tmp_path, monkeypatch):
    monkeypatch.setattr(proof, "prove", lambda result: 1 / 0)
    text, warnings = reported(pair(), tmp_path)
    assert (FAILED in text, PASSED in text, warnings) == (True, False, [("not-proved", "warning")])


def test_a_long_check_is_left_to_two_commands_unless_the_report_is_full(tmp_path, monkeypatch):
    monkeypatch.setattr(checking, "ALLOWANCE", 20)
    monkeypatch.chdir(tmp_path)
    claimbound.convert(pair(), "my case.yaml")
    text, warnings = reported(claimbound.load("my case.yaml"), tmp_path)
    assert (PASSED in text, FAILED in text, "has confirmed" in text) == (False, False, False)
    assert text.index("NOT checked here") < text.index("<nav")
    assert warnings == [("not-checked", "warning")]
    commands = re.findall("<li>claimbound ((?:certify|verify) .*?)</li>", text)
    assert [run(*shlex.split(html.unescape(one))).exit_code for one in commands] == [0, 0]
    assert hashlib.sha256((tmp_path / "proof.json").read_bytes()).hexdigest() in text
    run("report", "my case.yaml", "-o", "report.html", "--full")
    assert PASSED in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_case_with_no_figure_says_nothing(tmp_path):
    text, warnings = reported(case_of(G={"type": "goal", "undeveloped": True}), tmp_path)
    assert "certificate" not in text
    assert (FAILED in text, warnings) == (False, [])


def test_a_certificate_is_the_same_bytes_whatever_the_hash_seed(tmp_path):
    program = "import sys, claimbound as c; c.certify(c.load(sys.argv[1]), sys.argv[2])"
    for seed in "12":
        command = [sys.executable, "-c", program, SIZEWELL, tmp_path / seed]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, check=True)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
