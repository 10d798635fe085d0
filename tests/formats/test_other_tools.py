"""gsn2x, LTAC and SACM, and `include`."""

import os
import random
import re
from pathlib import Path

import pytest
import yaml

import claimbound
from tests.formats.test_logs import DEMANDS, workbook
from tests.random_cases import random_case
from tests.support import AWKWARD, EXAMPLES, ROOT, SIZEWELL, codes, errors_of, run

PEERS = ROOT.parent / "shared" / "peers"
ENDINGS = [".yaml", ".json", ".gsn.yaml", ".sacm.xml"]
OVERLAY = EXAMPLES / "overlay"

LTAC = """\
# A comment
- Claim Top: It is safe: truly {needsSupport} (https://example.org/a_(b))
  - Assumption Env: The site is dry
  - Strategy By: Argue by part
    - Claim ^Pump
    - Claim: The valve f(x) holds (as agreed) ()
      - Link Test
  - Relation R: {counter}
    - Evidence Leak: A leak was seen {defeated}
  - Justification Why: Two parts suffice
    - Evidence Study: A study
      - Context Scope: Of one site

- Claim Pump: The pump starts {assumed}
  - Evidence Test: Tests
"""
SACM = """\
<?xml version="1.0" encoding="UTF-8"?>
<b:AssuranceCasePackage xmlns:b="urn:b" xmlns:xmi="urn:x" xmlns:xsi="urn:i"><name content="Brakes"/>
 <argumentPackage>
  <argumentationElement xsi:type="a:Claim" xmi:id="Top">
    <description><content><value lang="de" content="Sicher"/><value lang="en" content="Safe"/></content></description>
  </argumentationElement>
  <argumentationElement xsi:type="a:Claim" xmi:id="Sub" assertionDeclaration="needsSupport"/>
  <argumentationElement xsi:type="a:ArgumentReasoning" xmi:id="Why"/>
  <argumentationElement xsi:type="a:ArtifactReference" xmi:id="Doc"/>
  <argumentationElement xsi:type="a:Claim" xmi:id="Dry" assertionDeclaration="assumed"/>
  <argumentationElement xsi:type="a:Claim" xmi:id="No"/>
  <argumentationElement xsi:type="a:AssertedInference" xmi:id="R1" reasoning="Why" target="#Top"
      source="//@argumentPackage.0/@argumentationElement.1"/>
  <argumentationElement xsi:type="a:AssertedEvidence" xmi:id="R2" source="Doc" target="Top"/>
  <argumentationElement xsi:type="a:AssertedContext" source="Dry Doc" target="R1"/>
  <argumentationElement xsi:type="a:AssertedInference" isCounter="true" source="No" target="R2"/>
 </argumentPackage>
 <terminologyPackage><term id="T" value="dry"/></terminologyPackage>
</b:AssuranceCasePackage>
"""
GSN2X = """\
module: {name: main, brief: Relief}
Top: {nodeType: Goal, text: Safe, supportedBy: [G2], inContextOf: C1, acp: {ACP1: G2}, owner: ops}
G2: {undeveloped: true, defeated: true}
C1:
CSn1: {challenges: Top -> G2}
CG1: {challenges: G2, defeatedRelation: G2}
"""


def load(tmp_path, content, name="case.txt", **others):
    for other, text in others.items():
        (tmp_path / f"{other}.yaml").write_text(text, encoding="utf-8")
    (tmp_path / name).write_text(content, encoding="utf-8")
    return claimbound.load(tmp_path / name)


def links(case):
    return {(source, target): kind for source, target, kind in case.graph.edges(data="kind")}


def assert_survives(case, path):
    claimbound.convert(case, path)
    found = claimbound.diff(case, claimbound.load(path)).to_dict()
    assert {key: value for key, value in found.items() if value and isinstance(value, list)} == {}


def test_ltac(tmp_path):
    case, valve = load(tmp_path, LTAC), "The valve fx holds as agreed"
    supports = [
        ("Top", "By"),
        ("By", "Pump"),
        ("By", valve),
        (valve, "Test"),
        ("Pump", "Test"),
        ("Top", "Why"),
        ("Why", "Study"),
    ]
    others = {
        ("Top", "Env"): "in_context_of",
        ("Why", "Scope"): "in_context_of",
        ("Leak", "Top"): "challenges",
    }
    assert links(case) == dict.fromkeys(supports, "supported_by") | others
    top = case.nodes["Top"]
    assert (top.text, top.url, top.undeveloped) == (
        "It is safe: truly",
        "https://example.org/a_(b)",
        True,
    )
    assert case.nodes[valve].text == "The valve f(x) holds (as agreed)"
    assert (case.nodes["Leak"].type, case.nodes["Pump"].metadata) == (
        "counter-solution",
        {"options": ["assumed"]},
    )
    assert [d.line for d in case.diagnostics if d.code == "not-represented"] == [8, 10, 12]


def test_sacm(tmp_path):
    case = load(tmp_path, SACM)
    assert links(case) == {
        **dict.fromkeys([("Top", "Why"), ("Why", "Sub"), ("Top", "Doc")], "supported_by"),
        **dict.fromkeys([("Why", "Dry"), ("Why", "Doc (context)")], "in_context_of"),
        ("No", "Top"): "challenges",
    }
    assert (case.title, case.nodes["Top"].text, case.nodes["Dry"].type) == (
        "Brakes",
        "Safe",
        "assumption",
    )
    assert case.nodes["No"].challenges == ("Top -> Doc",)
    assert case.metadata["sacm_elements"] == [{"kind": "term", "id": "T", "text": "dry"}]
    assert codes(case.diagnostics) == ["not-represented"] * 2


@pytest.mark.parametrize(
    "ending", ["x.{defeated}", "x {defeated} {axiomatic}", "x {Defeated needssupport} (a.pdf)"]
)
def test_an_ltac_defeat_is_never_lost(tmp_path, ending):
    assert load(tmp_path, f"- Claim G: {ending}").nodes["G"].defeated


def test_a_misspelt_ltac_option_is_reported(tmp_path):
    assert (
        "Did you mean 'defeated'?"
        in load(tmp_path, "- Claim G: x {defeted}").diagnostics[0].message
    )


def test_a_sacm_reference_into_another_file_does_not_bind_to_a_local_id(tmp_path):
    claims = '<claim id="G" citedElement="other.xml#H"><claim id="H"/></claim>'
    case = load(tmp_path, f"<AssuranceCasePackage>{claims}</AssuranceCasePackage>")
    assert (set(case.nodes), set(links(case))) == (
        {"G", "H", "other.xml#H"},
        {("G", "other.xml#H")},
    )


def test_an_edit_to_exported_sacm_is_not_overridden_by_our_annotation(tmp_path):
    nodes = {
        "G": {"type": "goal", "defeated": False, "belief": {"pfd": 0.1}},
        "CG": {"type": "counter-goal", "challenges": "G", "defeated": True},
    }
    claimbound.convert(claimbound.from_dict({"nodes": nodes}), tmp_path / "out.sacm.xml")
    text = (tmp_path / "out.sacm.xml").read_text(encoding="utf-8")
    swapped = text.replace('"defeated"', '"axiomatic"').replace('"asserted"', '"defeated"', 1)
    found = claimbound.evaluate(load(tmp_path, swapped))["G"]
    assert (found.pfd, found.challenged) == (1, True)


def test_gsn2x(tmp_path):
    case = load(tmp_path, GSN2X)
    assert [node.type for node in case.nodes.values()] == [
        "goal",
        "goal",
        "context",
        "counter-solution",
        "counter-goal",
    ]
    assert (case.title, case.nodes["Top"].metadata) == (
        "Relief",
        {"acp": {"ACP1": "G2"}, "owner": "ops"},
    )
    assert [(c.source, c.stands) for c in case.structure.challenges] == [
        ("CSn1", True),
        ("CG1", False),
    ]


@pytest.mark.parametrize("layer", ["suportedBy: [G2]", "belief: {pfd: 0.1}", "defeted: true"])
def test_a_gsn2x_layer_that_looks_meant_to_act_is_reported(tmp_path, layer):
    assert codes(load(tmp_path, f"G1:\n  {layer}\n").diagnostics) == ["not-represented"]


def test_gsn2x_modules_use_and_extend_each_other(tmp_path):
    case = load(
        tmp_path,
        "module: {name: one, uses: [two.yaml], extends: [{module: base, develops: {G0: [G1]}}]}\nG1: {supportedBy: G2}",
        "one.yaml",
        two="module: {name: two, uses: [one.yaml]}\nG2: {undeveloped: true}",
        base="module: {name: base}\nG0: {undeveloped: true}",
    )
    assert (case.root, set(links(case)), case.diagnostics) == (
        "G0",
        {("G0", "G1"), ("G1", "G2")},
        (),
    )


@pytest.mark.parametrize(
    "doctype", ['<!DOCTYPE a [<!ENTITY x "y">]>', '<!DOCTYPE a SYSTEM "other.dtd">']
)
def test_xml_entities_are_never_expanded(tmp_path, doctype):
    [error] = errors_of(load, tmp_path, doctype + '<AssuranceCasePackage name="&x;"/>')
    assert "never expanded" in error.message


class TestInclude:
    @pytest.mark.parametrize(
        ("argument", "leaf"),
        [(LTAC.split("\n\n")[1], "Pump"), (SACM, "Sub"), ("G9: {text: x}", "G9")],
    )
    def test_numbers_lie_over_each_format(self, tmp_path, argument, leaf):
        case = load(
            tmp_path,
            f"format: 1\ninclude: argument.yaml\nnodes:\n  {leaf}: {{belief: {{pfd: 0.25}}}}",
            argument=argument,
        )
        assert claimbound.evaluate(case)[case.root].pfd == 0.25

    @pytest.mark.parametrize("name", ["no", "false", "0"])
    def test_an_overlay_adds_to_a_link_whose_id_looks_like_a_flag(self, tmp_path, name):
        case = load(
            tmp_path,
            "format: 1\ninclude: other.yaml\n"
            "nodes: {G: {supported_by: B}, B: {type: goal, belief: {pfd: 0.1}}}",
            other=f"nodes: {{G: {{type: goal, supported_by: {name}}}, {name}: {{type: goal}}}}",
        )
        assert claimbound.evaluate(case)["G"].pfd == 1  # the branch with no number has failed

    def test_an_overlay_tells_apart_ids_that_are_equal_as_numbers(self, tmp_path):
        case = load(
            tmp_path,
            "format: 1\ninclude: other.yaml\nnodes: {G: {supported_by: 1.0}, 1.0: {type: goal}}",
            other="nodes: {G: {type: goal, supported_by: 1}, 1: {type: goal, belief: {pfd: 0.1}}}",
        )
        assert claimbound.evaluate(case)["G"].pfd == 1

    def test_an_overlay_may_defeat_what_its_argument_does_not(self, tmp_path):
        overlay = "format: 1\ninclude: other.yaml\nnodes: {G1: {defeated: true}}"
        assert load(tmp_path, overlay, other="G1: {defeated: false}").nodes["G1"].defeated

    def test_a_file_reached_twice_is_read_once(self, tmp_path):
        side = "include: shared.yaml\nnodes: {%s: {type: goal, supported_by: S}}"
        top = "format: 1\ninclude: [a.yaml, b.yaml]\nnodes: {G: {type: goal, supported_by: [A, B]}}"
        case = load(
            tmp_path,
            top,
            a=side % "A",
            b=side % "B",
            shared="nodes: {S: {type: goal, belief: {pfd: 0.1}}}",
        )
        assert claimbound.evaluate(case)["G"].pfd == 0.1

    @pytest.mark.parametrize(
        ("top", "other", "code", "place"),
        [
            ("include: absent.yaml", "", "unreadable-file", "case.txt:2"),
            ("include: https://example.invalid/a.yaml", "", "unreadable-file", "case.txt:2"),
            ("include: .", "", "unreadable-file", "case.txt:2"),
            ("include: other.yaml", "\ninclude: case.txt", "include-cycle", "other.yaml:2"),
            (
                "include: other.yaml\nnodes: {G1: {type: goal}}",
                "G1: {}",
                "clashing-id",
                "other.yaml:1",
            ),
            ("include: other.yaml\nnodes: {G2: {text: x}}", "G1: {}", "unknown-id", "case.txt:3"),
            (
                "include: other.yaml\nnodes: {G1: {belief: {pfd: 2}}}",
                "G1: {}",
                "number-range",
                "case.txt:3",
            ),
            (
                "include: other.yaml\nnodes: {G1: {defeated: false}}",
                "G1: {defeated: true}",
                "clashing-key",
                "case.txt:3",
            ),
            (
                "include: other.yaml\nmission: {demands: 1}",
                "mission: {demands: 9}\nnodes: {G: {type: goal}}",
                "clashing-key",
                "other.yaml:1",
            ),
            (
                "include: other.yaml\nnodes: {G: {qualitative: true}}",
                "nodes: {G: {type: goal, qualitative: false}}",
                "clashing-key",
                "case.txt:3",
            ),
            ("include: other.yaml", "format: 2\nnodes: {}", "newer-format", "other.yaml:1"),
        ],
    )
    def test_mistakes_are_placed_in_the_right_file(self, tmp_path, top, other, code, place):
        [error] = errors_of(load, tmp_path, f"format: 1\n{top}", other=other)
        assert (error.code, f"{Path(error.file).name}:{error.line}") == (code, place)

    @pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
    def test_a_pipe_is_not_read(self, tmp_path):
        os.mkfifo(tmp_path / "pipe")
        assert codes(errors_of(load, tmp_path, "format: 1\ninclude: pipe")) == ["unreadable-file"]


@pytest.mark.parametrize("ending", ENDINGS)
class TestRoundTrips:
    @pytest.mark.parametrize(
        "path",
        [
            SIZEWELL,
            EXAMPLES / "guard-lines.yaml",
            EXAMPLES / "avionics-fleet.yaml",
            AWKWARD,
        ],
        ids=lambda p: p.name,
    )
    def test_examples(self, tmp_path, ending, path):
        assert_survives(claimbound.load(path), tmp_path / f"out{ending}")

    @pytest.mark.parametrize("content", [LTAC, SACM, GSN2X], ids=["ltac", "sacm", "gsn2x"])
    def test_other_formats(self, tmp_path, ending, content):
        assert_survives(load(tmp_path, content), tmp_path / f"out{ending}")

    def test_random_cases(self, tmp_path, ending):
        for seed in range(10):
            assert_survives(claimbound.from_dict(random_case(seed)), tmp_path / f"out{ending}")

    def test_a_log_is_still_counted_from_another_folder(self, tmp_path, ending):
        assert run("convert", OVERLAY / "case.yaml", "-o", tmp_path / f"out{ending}").exit_code == 0
        assert claimbound.load(tmp_path / f"out{ending}").nodes["Sn1"].evidence.demands == 5000


@pytest.mark.parametrize("ending", [".yaml", ".gsn.yaml", ".sacm.xml"])
def test_exports_carry_the_bounds(tmp_path, ending):
    claimbound.convert(claimbound.load(SIZEWELL), tmp_path / f"out{ending}")
    assert "pfd ≤ 5e-5; survival ≥ 0.997" in (tmp_path / f"out{ending}").read_text(encoding="utf-8")


def test_convert_never_overwrites_an_input(tmp_path):
    case = load(tmp_path, "format: 1\ninclude: other.yaml", other="G1: {}")
    assert codes(errors_of(claimbound.convert, case, tmp_path / "other.yaml")) == [
        "unwritable-file"
    ]


def stated_counts(path):
    """Elements and links, counted from the text without claimbound's readers."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".xml":
        return len(re.findall(r"<(claim|argumentReasoning|artifactReference) ", text, re.I)), len(
            re.findall(r"<source |<reasoning | reasoning=", text)
        )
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
    for p in sorted(PEERS.rglob("*"))
    if p.suffix in (".yaml", ".ltac", ".xml") and not p.name.startswith("sub")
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


ROUNDS = 120
JUNK = [
    b"",
    b"\0",
    b"\xff",
    b"\t",
    b"\n",
    b":",
    b"-",
    b"[]",
    b"{}",
    b"null",
    b"1e999",
    b"-1",
    b'"',
    b"<",
    b"^",
    b"*a",
    b"true",
    b"[[1]]",
    b"{a: 1}",
]


def damaged(content, rng):
    pieces = re.split(rb"([\w.]+|\[.*?\]|\{[^{}]*\})" if rng.random() < 0.7 else rb"(\n)", content)
    for _ in range(rng.randint(1, 3)):
        pieces[rng.randrange(len(pieces))] = rng.choice(JUNK if rng.random() < 0.5 else pieces)
    return b"".join(pieces)[: rng.choice([None] * 9 + [rng.randrange(len(content))])]


@pytest.mark.parametrize(
    "kind", ["native", "gsn2x", "ltac", "sacm", "exported-gsn2x", "exported-sacm", "csv", "xlsx"]
)
def test_a_damaged_file_gives_a_diagnostic_or_a_valid_case(tmp_path, kind):
    def exported(ending):
        claimbound.convert(claimbound.load(OVERLAY / "case.yaml"), tmp_path / f"out{ending}")
        return (tmp_path / f"out{ending}").read_bytes()

    samples = {
        "native": (EXAMPLES / "guard-lines.yaml").read_bytes(),
        "gsn2x": GSN2X.encode(),
        "ltac": LTAC.encode(),
    }
    samples |= {
        "sacm": SACM.encode(),
        "exported-gsn2x": exported(".gsn.yaml"),
        "exported-sacm": exported(".sacm.xml"),
    }
    samples |= {"csv": DEMANDS.encode(), "xlsx": workbook(Log=[["demands", "failures"], [5, 0]])}
    holder = "format: 1\nnodes:\n G: {type: goal, belief: {pfd: 0.9}, supported_by: S}\n"
    holder += " S: {type: solution, evidence: {log: file}}"
    (tmp_path / "holder").write_text(holder)
    rng, outcomes = random.Random(kind), set()
    for _ in range(ROUNDS):
        (tmp_path / "file").write_bytes(damaged(samples[kind], rng))
        try:
            result = claimbound.evaluate(
                claimbound.load(tmp_path / ("holder" if kind in ("csv", "xlsx") else "file"))
            )
            outcomes.add(result.verdict)
        except claimbound.CaseError as error:
            outcomes.add(all(found.file and found.message for found in error.diagnostics))
    assert True in outcomes
    assert False not in outcomes
