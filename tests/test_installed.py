"""The package as users get it: built, installed outside the checkout, and with a plug-in."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

# The dependencies come from the test environment, so nothing here needs a network.
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def install(source, target):
    subprocess.run([*PIP, "install", *OFFLINE, "--target", target, source], check=True)


def python_with(target, *arguments):
    # An empty PATH shows that no system Graphviz is needed.
    environment = os.environ | {"PYTHONPATH": str(target), "PATH": ""}
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=target.parent,
        env=environment,
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_new_evaluate_and_draw_work_outside_the_checkout(route, tmp_path):
    source, target = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "src", source / "src", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, source], check=True)
        install(next(tmp_path.glob("*.whl")), target)
    else:
        if not shutil.which("git"):
            pytest.skip("git is not installed")
        git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Add the package"]):
            subprocess.run(git + step, cwd=source, check=True)
        install(f"git+{source.as_uri()}", target)
    shutil.rmtree(source)

    assert (
        str(target)
        in python_with(target, "-c", "import claimbound; print(claimbound.__file__)").stdout
    )
    assert (target / "claimbound" / "py.typed").exists()
    for command in (
        "new plant",
        "evaluate plant/case.yaml",
        "draw plant/case.yaml -o case.pdf",
        "report plant/case.yaml -o case.html",
        "certify plant/case.yaml -o case.proof.json",
    ):
        done = python_with(target, "-m", "claimbound", *command.split())
        assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "case.pdf").read_bytes().startswith(b"%PDF")
    # Without site-packages, only the checker that was installed here can be found.
    checked = python_with(target, "-S", "-m", "claimcheck", "case.proof.json")
    assert (checked.returncode, checked.stderr) == (0, "")


def test_an_installed_package_adds_a_model(tmp_path):
    target = tmp_path / "site"
    install(shutil.copytree(ROOT / "tests" / "plugin", tmp_path / "plugin"), target)

    def evaluate(belief):
        nodes = {
            "G": {"type": "goal", "belief": belief, "supported_by": "Sn"},
            "Sn": {"type": "solution", "evidence": {"demands": 2, "failures": 0}},
        }
        case = {"format": 1, "mission": {"demands": 2}, "nodes": nodes}
        (tmp_path / "case.json").write_text(json.dumps(case))
        return json.loads(
            python_with(target, "-m", "claimbound", "evaluate", "case.json", "--json").stdout
        )

    found = evaluate({"model": "two-point", "size": 0.5})["nodes"]["G"]
    assert (found["pfd"], found["chosen_prior"]) == (pytest.approx(0.1), True)
    assert found["mission_failure"] == pytest.approx(0.19)
    for belief, code in [
        ({"model": "two-point", "size": 2}, "bad-value"),
        ({"model": "not-a-model"}, "bad-model"),
        ({"model": "two_point:TwoPoint", "size": 0.5}, "unknown-model"),
    ]:
        assert [problem["code"] for problem in evaluate(belief)["diagnostics"]] == [code]
