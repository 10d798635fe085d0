"""Other tools' own sample files."""

import json
import re

import pytest
import yaml

import claimbound
from tests.formats.samples import ENDINGS, assert_survives
from tests.support import ROOT

PEERS = ROOT.parent / "shared" / "peers"


def stated_counts(path):
    """Elements and links, counted from the text without claimbound's readers."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".xml":
        return len(re.findall(r"<(claim|argumentReasoning|artifactReference) ", text, re.I)), len(
            re.findall(r"<source |<reasoning | reasoning=", text)
        )
    if path.suffix == ".json":
        contexts = sum(len(json.loads(some)) for some in re.findall(r'"context": (\[[^]]*])', text))
        count = len(re.findall('"(id|assumption|justification)":', text)) + contexts
        return count, count - 1
    if path.suffix == ".ltac":
        lines = [line for line in text.splitlines() if re.match(" *- (?!Relation)", line)]
        return sum(not re.search(r"- (Link|\w+ \^)", line) for line in lines), sum(
            line[0] == " " for line in lines
        )
    elements = yaml.safe_load(text)
    header = elements.pop("module", {})
    names = [
        *header.get("uses", ()),
        *(f"{e['module']}.gsn.yaml" for e in header.get("extends", ())),
    ]
    others = [stated_counts(path.with_name(name)) for name in names]
    ends = [
        element.get(key, [])
        for element in elements.values()
        for key in ("supportedBy", "inContextOf", "challenges")
    ]
    own = (
        len(elements),
        sum(1 if isinstance(end, str) else len(end) for end in ends)
        + len(header.get("extends", ())),
    )
    return tuple(map(sum, zip(own, *others, strict=True)))


SAMPLES = [
    p
    for folder in ("gsn2x", "ltac", "sacm", "tea")
    for p in sorted((PEERS / folder).rglob("*"))
    if p.suffix in (".yaml", ".ltac", ".xml", ".json") and not p.name.startswith("sub")
]


@pytest.mark.parametrize(
    "path",
    SAMPLES or [pytest.param(None, marks=pytest.mark.skip("no sample files"))],
    ids=lambda p: p and p.name,
)
def test_other_tools_own_files_check_convert_and_draw(tmp_path, path):
    case = claimbound.load(path)
    assert (len(case.nodes), case.graph.number_of_edges()) == stated_counts(path)
    for ending in ENDINGS:
        assert_survives(case, tmp_path / f"out{ending}")
    claimbound.draw(case, tmp_path / "out.svg")
    drawn = (tmp_path / "out.svg").read_text(encoding="utf-8")
    assert len(set(re.findall('data-node="([^"]+)"', drawn))) == len(case.nodes)
    assert len(re.findall('data-upper="[^"]', drawn)) == case.graph.number_of_edges()
