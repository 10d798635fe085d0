"""Every release's files still open whole, and its commands and program still work.

Nothing in a release's folder is ever edited, except to correct a result that was wrong.
"""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path

import pytest

from tests.released.observing import (
    RELEASES,
    commands,
    documented_codes,
    flags_by_command,
    observe_command,
    observe_file,
    recorded,
)
from tests.support import ROOT, assert_bound, run

SIGNATURES = {
    ".png": b"\x89PNG",
    ".pdf": b"%PDF",
    ".docx": b"word/document.xml",
    ".svg": b"<svg",
    ".html": b"<html",
    ".dot": b"digraph",
    ".xml": b"<?xml",
    ".csv": b",verdict",
    ".json": b"Secondary",
    ".yaml": b"Secondary",
}

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def each(section):
    return [
        pytest.param(release, key, then, id=f"{release.name}: {key}")
        for release in RELEASES
        for key, then in recorded(release)[section].items()
    ]


@pytest.fixture
def in_a_copy(release, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(release, tmp_path / "copy"))
    monkeypatch.syspath_prepend(Path("plugin").resolve())


def without_additions(now, then):
    """A later release may add keys to any mapping."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: without_additions(now[key], then[key]) for key in then if key in now}
    return now


@pytest.mark.usefixtures("in_a_copy")
@pytest.mark.parametrize(("release", "name", "then"), each("files"))
def test_a_file_opens_whole_and_its_figures_are_no_looser(name, then):
    now = observe_file(name)
    assert without_additions(now["read"], then["read"]) == then["read"]
    for figure, bound in then["subsystems"].items():
        assert_bound(now["subsystems"][figure], bound)
    for figure, bound in then["systems"].items():
        assert now["systems"][figure] > 0
        assert_bound(now["systems"][figure], 0, bound)


@pytest.mark.usefixtures("in_a_copy")
@pytest.mark.parametrize(("release", "line", "then"), each("commands"))
def test_a_command_keeps_its_exit_code_its_json_and_its_output(line, then):
    now = observe_command(line)
    assert now["exit"] == then["exit"]
    for path, types in then.get("json", {}).items():
        assert path in now["json"]
        if types:  # otherwise only null was seen
            assert now["json"][path] == types, path
    if output := re.search(r" (?:-o|--output) (\S+)", line):
        assert SIGNATURES[Path(output[1]).suffix] in Path(output[1]).read_bytes()
    if line.startswith("new"):
        assert run("evaluate", Path(line.split()[1], "case.yaml")).exit_code == 0


@each_release
def test_the_page_is_served(release):
    for line in (line for line in commands(release) if line.startswith("serve")):
        command = [sys.executable, "-m", "claimbound", *shlex.split(line)]
        with subprocess.Popen(command, cwd=release, stdout=subprocess.PIPE, text=True) as server:
            try:
                port = re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1]
                connection = HTTPConnection("127.0.0.1", int(port), timeout=60)
                connection.request("GET", "/")
                assert connection.getresponse().status == 200
                connection.close()
            finally:
                server.kill()


@each_release
@pytest.mark.usefixtures("in_a_copy")
def test_the_program_runs():
    runpy.run_path("program.py")


@each_release
def test_every_flag_and_diagnostic_code_is_still_documented(release):
    then, flags = recorded(release), flags_by_command()
    for command, promised in then["flags"].items():
        assert set(promised) <= set(flags[command])
    assert set(then["codes"]) <= set(documented_codes(ROOT / "docs"))
