import hashlib
import os
import subprocess
import sys
from pathlib import Path

import pytest

import claimbound
from tests.adversary.random_cases import random_case
from tests.render.extraction import Page, read
from tests.support import AWKWARD, EXAMPLES, SIZEWELL, case_of, codes, errors_of

SCENARIOS = EXAMPLES / "sizewell-scenarios.yaml"


@pytest.mark.parametrize("ending", [".html", ".pdf", ".docx"])
def test_each_form_has_the_whole_content_in_order(tmp_path, ending):
    path = tmp_path / f"report{ending}"
    case = claimbound.change(claimbound.load(SIZEWELL), {"G4.belief.pfd": 4e-5})
    claimbound.report(case, path, scenarios=SCENARIOS)
    text, position = read(path)[0], 0
    for words in [
        "The probability of failure on demand is at most 1.22 × 10⁻⁵.",
        "Every target is met.",
        "G4.belief.pfd = 4e-5",
        "Diagram 2: ",
        "Worst priors",
        "What the children share is one event.",
        "A2 Apart from the rods",
        "Open challenges None.",
        "qualitative branch",
        "Losing any one of A1",
        "Diversity is doubted",
        "Each channel sees every demand.",
        "Toward a Formalism",
        f"claimbound {claimbound.__version__}",
        *(hashlib.sha256(file.read_bytes()).hexdigest() for file in (SIZEWELL, SCENARIOS)),
    ]:
        position = text.index(words.replace(" ", ""), position)
    assert position > 10_000


@pytest.mark.parametrize("ending", [".html", ".pdf", ".docx"])
def test_users_text_stays_text_and_only_safe_urls_are_links(tmp_path, ending):
    path = tmp_path / f"report{ending}"
    claimbound.report(claimbound.load(AWKWARD), path)
    text, links = read(path)
    assert '<b>Bold?</b>&"quoted"\\N#letx=$1${{y}}' in text
    assert "G1:<b>bold</b>&amp;\"q\"'a'\\N\\l#let$x${{7*7}}\ufffd\ufffd</text><script>" in text
    assert "javascript:alert(1)" in text
    assert links == {"docs/scope.pdf", "https://example.org/a?b=1&c=2"}


@pytest.mark.parametrize("which", range(4))
def test_odd_cases_can_be_reported(tmp_path, which):
    unbounded = {
        "G": {
            "type": "goal",
            "belief": {"rate": 1e-4, "confidence": 0.9},
            "target": {"rate": 1e-3},
            "supported_by": "S",
        },
        "S": {"type": "solution", "evidence": {"hours": 50_000, "failures": 1}},
    }
    perfect = {"G": {"type": "goal", "belief": {"fault_free": 1}, "target": {"pfd": 0}}}
    documents = [{"nodes": unbounded}, {"nodes": perfect}, random_case(1), random_case(2)]
    claimbound.report(claimbound.from_dict(documents[which]), tmp_path / "report.html")
    assert "Provenance" in Page(tmp_path / "report.html").text


def test_html_needs_no_network_and_every_node_links_to_its_place(tmp_path):
    claimbound.report(claimbound.load(AWKWARD), tmp_path / "report.html")
    page = Page(tmp_path / "report.html")
    assert {tag for tag, _ in page.tags}.isdisjoint({"script", "link", "b", "iframe"})
    assert all(source.startswith("data:") for source in page.values("src"))
    ids = page.values("id")
    assert len(ids) == len(set(ids))
    for (tag, attributes), (_, inner) in zip(page.tags, page.tags[1:], strict=False):
        if "data-node" in inner:
            assert tag == "a"
            assert attributes["href"][1:] in ids


def test_the_same_input_gives_the_same_bytes(tmp_path):
    program = "import claimbound as c, sys; k = c.load(sys.argv[1]); c.draw(k, 'a.svg'); c.report(k, 'a.html')"
    outputs = []
    for seed in "12":
        (folder := tmp_path / seed).mkdir()
        copy = folder / "case.yaml"
        copy.write_bytes((EXAMPLES / "guard-lines.yaml").read_bytes())
        environment = os.environ | {"PYTHONHASHSEED": seed}
        subprocess.run(
            [sys.executable, "-c", program, copy], cwd=folder, env=environment, check=True
        )
        outputs.append([(folder / name).read_bytes() for name in ("a.svg", "a.html")])
    assert outputs[0] == outputs[1]


def test_a_failed_write_leaves_the_earlier_file_intact(tmp_path, monkeypatch):
    path = tmp_path / "report.html"
    path.write_text("earlier")

    def disk_fills(self, content):
        self.write_text("partial")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", disk_fills)
    assert codes(errors_of(claimbound.report, case_of(G={"type": "goal"}), path)) == [
        "unwritable-file"
    ]
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "earlier")
