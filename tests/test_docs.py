"""The docs tell the truth: their generated page is current, and their examples run."""

import doctest
import importlib
import re
import shlex
import shutil
from pathlib import Path

import pytest

import claimbound
from scripts import validation
from tests.support import EXAMPLES, ROOT, run

FENCED = r"^```(\w+) ?([\w.]*)\n(.*?)^```"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def test_the_validation_page_is_current():
    page = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    assert page == validation.page(), "run python -m scripts.regenerate"


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
@pytest.mark.usefixtures("clone")
def test_commands_print_what_the_docs_show(page):
    """A block that is headed with a file's name is written there first."""
    for language, name, block in re.findall(FENCED, page.read_text(encoding="utf-8"), re.M | re.S):
        if name:
            Path(name).write_text(block, encoding="utf-8")
        commands = re.findall(r"^\$ claimbound (.*)\n((?:[^$].*\n|\n)*)", block, re.M)
        for command, shown in commands if language == "console" else ():
            done = run(*shlex.split(command, comments=True))
            assert done.exit_code == (2 if "error[" in shown else int("exits 1" in command)), (
                done.output
            )
            printed = " ".join(done.output.split())
            for line in shown.splitlines():
                assert line.strip() == "..." or " ".join(line.split()) in printed


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
@pytest.mark.usefixtures("clone")
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("module", ["bounds.functions", "render.wording.rounding"])
def test_docstring_examples(module):
    outcome = doctest.testmod(importlib.import_module(f"claimbound.{module}"))
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_diagnostic_code_is_listed():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    raised = r"(?:\.error|\.warning|refusal|problem|Diagnostic|NumberError|_fatal|report)\(\s*\"([a-z-]+)\""
    listed = re.findall(
        r"`([a-z-]+)`", (ROOT / "docs" / "diagnostics.md").read_text(encoding="utf-8")
    )
    assert set(re.findall(raised, source)) - set(listed) == set()


def test_every_public_name_is_documented():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in claimbound.__all__ if f"`{name}" not in page] == []
    assert all(callable(getattr(claimbound, name)) for name in claimbound.__all__)


@pytest.mark.parametrize(
    "name",
    [
        "sizewell",
        "guard-lines",
        "avionics-fleet",
        "safety-function",
        "long-mission",
        "new-city",
        "infusion-pump",
        "overlay/case",
    ],
)
def test_examples_meet_their_targets_without_a_warning(name):
    result = claimbound.evaluate(claimbound.load(EXAMPLES / f"{name}.yaml"))
    assert (result.verdict, result.diagnostics) == ("met", ())


def test_the_readme_lists_every_page():
    listed = set(
        re.findall(r"^\| \[.*?\]\(docs/(.*?)\)", PAGES[0].read_text(encoding="utf-8"), re.M)
    )
    assert listed == {page.name for page in PAGES[1:]}
