"""Exit 1 means only that a target is not met, and exit 0 never hides one."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

from tests.support import EXAMPLES, SIZEWELL, run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices and names")

MISSED = ("--set", "A2.confidence=50%")
LATIN_1 = os.fsdecode(b"pr\xfcfung")
WARNED = "nodes: {G: {type: goal, belief: {pfd: 0.1}}, C: {type: context, text: Alone}}\nformat: 1"


def started(*arguments, shell='exec "$@"', before="", **options):
    """The real command, in a line of shell, after some Python."""
    program = f"{before}\nfrom claimbound.cli import main\nmain()"
    command = ["sh", "-c", shell, "sh", sys.executable, "-Bc", program, *arguments]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.run(command, encoding="utf-8", **options)


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.fixture
def warned(tmp_path):
    (tmp_path / "case.yaml").write_text(WARNED)
    return tmp_path / "case.yaml"


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["evaluate", SIZEWELL], 0),
        (["evaluate", SIZEWELL, *MISSED], 1),
        (["evaluate"], 2),
        ([], 2),
        (["--help"], 0),
    ],
)
def test_the_ordinary_codes(arguments, code):
    assert started(*arguments).returncode == code


@pytest.mark.parametrize(
    "arguments", [["evaluate", SIZEWELL, *MISSED], ["check", SIZEWELL, "--json"], ["--help"]]
)
def test_a_closed_pipe_ends_quietly(arguments, closed_pipe):
    done = started(*arguments, stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (141, "")


def test_a_closed_pipe_for_diagnostics(warned, closed_pipe):
    assert started("check", warned, stderr=closed_pipe).returncode == 141
    assert started("no-such-command", stderr=closed_pipe).returncode == 141


@pytest.mark.parametrize(
    "shell",
    [
        '"$@" > /dev/full',
        '"$@" >&-',
        'ulimit -f 1; "$@" > out',
        'ulimit -f 1; PYTHONUNBUFFERED=1 "$@" > out',
    ],
)
def test_output_that_cannot_be_written_exits_2(shell, tmp_path):
    done = started("evaluate", SIZEWELL, *MISSED, shell=shell, cwd=tmp_path)
    assert done.returncode == 2
    assert done.stderr.startswith("standard output: error[unwritable-file]")
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize(
    ("blocks", "code", "said"),
    [(32, 2, "a.pdf: error[unwritable-file]"), (0, 3, "error[system-failure]")],
    ids=["output", "temporary files"],
)
def test_a_disk_that_fills_beneath_a_drawing_leaves_no_file(tmp_path, blocks, code, said):
    shell = f'ulimit -f {blocks}; "$@"'
    done = started("draw", SIZEWELL, "-o", "a.pdf", shell=shell, cwd=tmp_path)
    assert (done.returncode, list(tmp_path.iterdir())) == (code, [])
    assert done.stderr.startswith(said)


def test_diagnostics_with_nowhere_to_go(warned):
    assert started("check", warned, shell='"$@" 2> /dev/full').returncode == 3
    done = started("check", warned, "--json", shell='"$@" 2>&-')
    assert (done.returncode, json.loads(done.stdout)["format"]) == (0, 1)


@pytest.mark.parametrize(
    ("mishap", "code", "said"),
    [
        (f"signal.raise_signal({signal.SIGINT})", 130, ""),
        ("raise typer.Abort", 130, ""),
        ("bytearray(2**60)", 3, "error[out-of-memory]"),
        ("import a_library_that_is_absent", 3, "error[system-failure]"),
        ("1 / 0", 3, "error[internal-error]: this is a bug in claimbound"),
        ("raise EOFError", 3, "error[internal-error]"),
        ("sys.exit(0)", 3, "error[internal-error]"),
    ],
)
def test_a_mishap_is_no_verdict(mishap, code, said):
    before = (
        "import claimbound, signal, sys, typer\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"def fail(case): {mishap}\n"
        "claimbound.evaluate = fail"
    )
    done = started("evaluate", SIZEWELL, before=before)
    assert (done.returncode, done.stdout) == (code, "")
    assert said in done.stderr
    assert ("Traceback" in done.stderr) == ("internal-error" in said)


@pytest.mark.parametrize(
    ("unit", "mean"), [("1 / 0", "0.1"), ("'pfd'", "sys.exit(0)"), ("'pfd'", "sys.exit('no')")]
)
def test_a_plug_in_that_fails_or_exits_is_named(tmp_path, unit, mean):
    (tmp_path / "faulty.py").write_text(
        "import claimbound, sys\n"
        "class Faulty(claimbound.Model):\n"
        f"    unit = property(lambda self: {unit})\n"
        f"    def mean(self, seen): return {mean}\n"
    )
    (package := tmp_path / "faulty-1.dist-info").mkdir()
    (package / "METADATA").write_text("Name: faulty\nVersion: 1\n")
    (package / "entry_points.txt").write_text("[claimbound.models]\nfaulty = faulty:Faulty\n")
    (tmp_path / "case.yaml").write_text(
        "format: 1\nnodes: {G: {type: goal, belief: {model: faulty}}}"
    )
    done = started("evaluate", "case.yaml", cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "error[bad-model]" in done.stderr


def test_too_little_memory_to_start_is_no_verdict():
    done = started("evaluate", SIZEWELL, shell='ulimit -v 90000; "$@"')
    assert (done.returncode, done.stderr.partition(":")[0]) == (3, "error[out-of-memory]")


def test_a_deleted_working_folder_is_no_verdict(tmp_path):
    (gone := tmp_path / "gone").mkdir()
    done = started("evaluate", SIZEWELL, shell='rmdir ../gone; "$@"', cwd=gone)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.fixture
def oddly_named(tmp_path):
    (folder := tmp_path / LATIN_1).mkdir()
    (folder / f"{LATIN_1}.yaml").write_text(WARNED)
    return folder / f"{LATIN_1}.yaml"


@pytest.mark.parametrize("ending", [".html", ".pdf", ".docx"])
def test_a_report_with_names_that_are_not_utf8(oddly_named, ending):
    done = started("report", oddly_named.name, "-o", LATIN_1 + ending, cwd=oddly_named.parent)
    assert (done.returncode, done.stdout) == (0, f"Wrote pr?fung{ending}\n")
    assert oddly_named.with_suffix(ending).stat().st_size > 1000


def test_a_log_in_a_folder_whose_name_is_not_utf8(tmp_path):
    shutil.copytree(EXAMPLES / "overlay", tmp_path / LATIN_1)
    assert started("evaluate", tmp_path / LATIN_1 / "case.yaml").returncode == 0


def test_json_gives_back_a_name_that_is_not_utf8(oddly_named):
    found = json.loads(started("check", oddly_named, "--json").stdout)["diagnostics"]
    assert found[0]["file"] == str(oddly_named)


def test_strict_check_fails_on_any_warning(warned):
    lenient, strict = run("check", warned), run("check", warned, "--strict")
    assert (lenient.exit_code, strict.exit_code) == (0, 2)
    assert "warning[" in strict.stderr
    assert "fails --strict" in strict.stdout
    as_json = run("check", warned, "--strict", "--json")
    assert as_json.exit_code == 2
    assert {one["severity"] for one in json.loads(as_json.stdout)["diagnostics"]} == {"warning"}


def test_strict_check_passes_a_clean_case_whatever_its_verdict():
    assert run("check", SIZEWELL, "--strict", *MISSED).exit_code == 0
