import json
import os
import re
import subprocess
import sys

import pytest

from claimbound.cli import application
from tests.support import SIZEWELL, run


def test_evaluate_ends_with_the_claim_and_the_verdict():
    done = run("evaluate", SIZEWELL)
    assert (done.exit_code, done.stderr) == (0, "")
    assert "RODS (the same node as above)" in done.stdout
    assert done.stdout.endswith("Every target is met.\n")


def test_the_examples_figure_lies_between_hand_bounds():
    pfd = json.loads(run("evaluate", SIZEWELL, "--json").stdout)["nodes"]["G1"]["pfd"]
    # Wrong requirements, plus the rods, plus the secondary system alone when independence fails.
    at_least = 1e-6 + 1e-5 + 0.01 * 1e-4
    assert at_least < pfd < at_least * 1.05


def test_a_missed_target_exits_1():
    done = run("evaluate", SIZEWELL, "--set", "A2.confidence=50%", "--node", "G3")
    assert done.exit_code == 1
    assert "The target is NOT MET at G1." in done.stdout


def test_json_lists_every_node_with_the_fixed_keys():
    output = json.loads(run("evaluate", SIZEWELL, "--json").stdout)
    assert (output["format"], output["verdict"], output["diagnostics"]) == (1, "met", [])
    assert (
        output["nodes"]["C1"].items()
        >= dict.fromkeys(["pfd", "rate", "mission_failure", "doubt"]).items()
    )
    assert output["nodes"]["G4"]["worst_priors"]["pfd"] == [{"value": 5e-5, "mass": 1.0}]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["evaluate", "absent.yaml"], "absent.yaml: error[unreadable-file]"),
        (["explain", SIZEWELL, "RDOS"], "Did you mean 'RODS'?"),
        (["evaluate", SIZEWELL, "--node", "G99"], "no node has the id 'G99'"),
        (
            ["check", SIZEWELL, "--set", "A1.confidence=99"],
            "--set A1.confidence=99: error[confidence-range] A1",
        ),
        (["check", SIZEWELL, "--set", "A1.confidence="], "is empty"),
        (["check", SIZEWELL, "--set", "A1.confidence"], "PATH=VALUE"),
        (["draw", SIZEWELL, "-o", "x.gif"], ".svg, .png, .pdf, .dot"),
        (["draw", SIZEWELL, "-o", "x.svg", "--notation", "uml"], "gsn or cae"),
        (["draw", SIZEWELL, "-o", SIZEWELL / "x.svg"], "cannot write it"),
    ],
)
def test_bad_input_exits_2_with_the_cause_and_no_figure(arguments, cause):
    done = run(*arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr


def test_errors_come_as_json_when_asked():
    done = run("check", "absent.yaml", "--json")
    assert (done.exit_code, json.loads(done.stdout)["diagnostics"][0]["code"]) == (
        2,
        "unreadable-file",
    )


def test_new_writes_a_clean_case_and_never_overwrites(tmp_path):
    path = tmp_path / "plant" / "case.yaml"
    assert run("new", path.parent).exit_code == 0
    assert "0 warnings" in run("check", path).stdout
    path.write_text("mine")
    assert (run("new", path.parent).exit_code, path.read_text()) == (2, "mine")


def test_users_text_cannot_drive_the_terminal():
    done = run("evaluate", SIZEWELL, "--set", 'G1.text="\\e[2J\\a"')
    assert "\ufffd[2J\ufffd" in done.stdout


def test_a_console_that_is_not_utf8_gets_readable_signs():
    command = [sys.executable, "-m", "claimbound", "evaluate", SIZEWELL]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "ascii"}, capture_output=True
    )
    assert b"pfd <= 5e-5" in done.stdout


def test_help_lists_every_command_once_beneath_a_heading():
    headed = run("--help").stdout.partition("Write a case:")[2]
    listed = re.findall(r"^  ([a-z-]+)  ", headed, re.M)
    assert sorted(listed) == sorted(command.name for command in application().registered_commands)
