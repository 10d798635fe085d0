"""Reading SACM."""

from pathlib import Path

import pytest

import claimbound
from tests.formats.samples import SACM, assert_same, links, load
from tests.support import assert_bound, codes, errors_of

INPUTS = Path(__file__).parent / "inputs"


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


@pytest.mark.parametrize(
    "doctype", ['<!DOCTYPE a [<!ENTITY x "y">]>', '<!DOCTYPE a SYSTEM "other.dtd">']
)
def test_xml_entities_are_never_expanded(tmp_path, doctype):
    [error] = errors_of(load, tmp_path, doctype + '<AssuranceCasePackage name="&x;"/>')
    assert "never expanded" in error.message


def element(kind, name, **attributes):
    more = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f'<argumentationElement xsi:type="x:{kind}" xmi:id="{name}"{more}/>'


def argument(tmp_path, branch, link="SupportedBy", package="ArgumentPackage"):
    """G1 rests on G2, which alone would meet the target, and is linked to the branch X."""
    is_downward = link in ("SupportedBy", "InContextOf")
    ends = {"source": "G1", "target": "X"} if is_downward else {"source": "X", "target": "G1"}
    elements = [
        element("Goal", "G1"),
        element("Goal", "G2"),
        element("SupportedBy", "L1", source="G1", target="G2"),
        branch,
        element(link, "L2", **ends),
    ]
    case = load(
        tmp_path,
        "format: 1\ninclude: other.yaml\nnodes: {G1: {target: {pfd: 1e-3}}, G2: {belief: {pfd: 1e-4}}}",
        other=f'<AssuranceCasePackage><argumentPackage xsi:type="x:{package}" xmi:id="P">'
        f'{"".join(elements)}</argumentPackage><argumentPackage xmi:id="M"/></AssuranceCasePackage>',
    )
    return case, claimbound.evaluate(case)


def is_reported(case):
    return ("not-represented", "X") in [(found.code, found.node) for found in case.diagnostics]


@pytest.mark.parametrize("link", ["SupportedBy", "AssertedInference", "IsSubClaimOf", "Supports"])
@pytest.mark.parametrize(
    ("branch", "reported"),
    [
        (element("AwayGoal", "X"), False),
        (element("CAEClaim", "X"), False),
        (element("Argument", "X"), False),
        ('<claim id="X" type="safety"/>', False),
        (element("ModuleReference", "X", module="M"), True),
        (element("ContractModuleReference", "X"), True),
        (element("ArtifactReference", "X", referencedArtifactElement="M"), True),
        (element("ArtifactReference", "X", referencedArtifactElement="#G2"), True),
        (element("Module", "X"), True),
        (element("ChoiceNode", "X"), True),
        (element("ArgumentGroup", "X"), True),
        (element("VendorGoal", "X"), True),
    ],
)
def test_a_branch_that_is_an_argument_stays_in_the_bound(tmp_path, branch, reported, link):
    case, result = argument(tmp_path, branch, link)
    assert (result["G1"].pfd, result.verdict, is_reported(case)) == (1, "not-met", reported)


@pytest.mark.parametrize(
    ("kind", "link", "expected", "reported"),
    [
        ("Solution", "SupportedBy", "solution", False),
        ("AwaySolution", "SupportedBy", "solution", False),
        ("Evidence", "IsEvidenceFor", "solution", False),
        ("Artifact", "AssertedEvidence", "solution", False),
        ("VendorReport", "AssertedEvidence", "solution", True),
        ("AwayContext", "InContextOf", "context", False),
        ("AwayGoal", "InContextOf", "context", False),
        ("ModuleReference", "InContextOf", "context", False),
        ("Term", "AssertedContext", "context", False),
        ("Assumption", "InContextOf", "assumption", False),
        ("Justification", "InContextOf", "justification", False),
    ],
)
def test_evidence_and_context_take_nothing_from_the_bound(tmp_path, kind, link, expected, reported):
    case, result = argument(tmp_path, element(kind, "X"), link)
    assert (case.nodes["X"].type, is_reported(case)) == (expected, reported)
    assert_bound(result["G1"].pfd, 1e-4)


@pytest.mark.parametrize(
    "package", ["Module", "ContractModule", "CAEModule", "CAEModuleInterface", "CAEModuleBinding"]
)
def test_every_kind_of_package_is_opened(tmp_path, package):
    case, _ = argument(tmp_path, element("AwayGoal", "X"), package=package)
    assert links(case) == dict.fromkeys([("G1", "G2"), ("G1", "X")], "supported_by")


def test_an_away_goal_takes_the_figure_of_the_goal_that_it_cites(tmp_path):
    away = '<awayGoal id="X"><citedElement xsi:type="x:AwayGoal" href="#G2"/></awayGoal>'
    case, result = argument(tmp_path, away)
    assert set(case.nodes) == {"G1", "G2", "X"}
    assert_bound(result["X"].pfd, 1e-4)


def read(name):
    return claimbound.load(INPUTS / f"{name}.sacm.xml")


@pytest.mark.parametrize(
    ("name", "types", "warned"),
    [
        ("away-goal", {"G1": "goal", "G2": "goal", "G3": "goal"}, []),
        ("cae-profile", {"C1": "goal", "C2": "goal", "E1": "solution"}, []),
        ("forge-justification", {"G1": "goal", "J1": "justification"}, []),
        ("multi-root-paths", {"G1": "goal", "G2": "goal"}, []),
        ("typed-proxy", {"G1": "goal", "other.xmi#G9": "goal"}, ["other.xmi#G9"]),
        ("link-needs-support", {"G1": "goal", "G2": "goal"}, ["L1"]),
        ("reasoning-structure", {"G1": "goal", "G2": "goal", "S1": "strategy"}, ["S1"]),
    ],
)
def test_elements_keep_their_types_and_losses_are_reported(name, types, warned):
    case = read(name)
    assert {name: node.type for name, node in case.nodes.items()} == types
    assert len(case.structure.roots) == 1
    assert [found.node for found in case.diagnostics if found.code == "not-represented"] == warned


def test_the_english_text_is_chosen(tmp_path):
    assert read("lang-English").nodes["G1"].text == "The pump stops"
    versions = '<content lang="de">Sicher</content><content lang="EN-gb">Safe</content>'
    case = load(tmp_path, f'<ArgumentPackage><claim id="G">{versions}</claim></ArgumentPackage>')
    assert case.nodes["G"].text == "Safe"


@pytest.mark.parametrize(
    "pointer",
    [
        'expression="X"/>',
        'expression="//@terminologyPackage.0/@terminologyElement.0"/>',
        'content=""><expression xsi:type="t:Expression" href="#X"/></value>',
        '><expression xsi:type="t:Expression" value="The pump stops on demand"/></value>',
    ],
)
def test_text_may_be_an_expression(tmp_path, pointer):
    text = (INPUTS / "expression-text.sacm.xml").read_text(encoding="utf-8")
    case = load(tmp_path, text.replace('expression="X"/>', pointer))
    assert case.nodes["G1"].text == "The pump stops on demand"


@pytest.mark.parametrize(
    ("inside", "said"),
    [
        ('><content><value expression="terms.xmi#X"/></content></claim>', "terms.xmi#X"),
        ('assertionDeclaration="refuted"/>', "refuted"),
    ],
)
def test_what_cannot_be_read_from_a_claim_is_reported(tmp_path, inside, said):
    case = load(tmp_path, f'<ArgumentPackage><claim id="G" {inside}</ArgumentPackage>')
    assert any(said in found.message for found in case.diagnostics)


@pytest.mark.parametrize("path", ["/2/@claim.0", "/-1/@claim.0", "/0/@claim.1", "/x"])
def test_a_path_that_leads_nowhere_is_an_error(tmp_path, path):
    package = f'<claim id="G"/><assertedInference source="{path}" target="G"/>'
    other = '<ArgumentPackage><claim id="H"/></ArgumentPackage>'
    text = f"<XMI><ArgumentPackage>{package}</ArgumentPackage>{other}</XMI>"
    assert codes(errors_of(load, tmp_path, text)) == ["unknown-id"]
    assert set(links(load(tmp_path, text.replace(path, "/1/@claim.0")))) == {("G", "H")}


def test_a_challenge_made_twice_stands_unless_both_are_defeated(tmp_path):
    counter = '<assertedInference isCounter="true" source="C" target="G"'
    both = f'{counter} assertionDeclaration="defeated"/>{counter}/>'
    case = load(
        tmp_path, f'<ArgumentPackage><claim id="G"/><claim id="C"/>{both}</ArgumentPackage>'
    )
    assert [challenge.stands for challenge in case.structure.challenges] == [True]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (
            '<xmi:XMI><uml:Model><packagedElement xmi:type="uml:Class"/></uml:Model></xmi:XMI>',
            "UML",
        ),
        ('<xmi:XMI><uml:Model/><SACM:Claim base_Class="c"/></xmi:XMI>', "UML"),
        ('<xmi:XMI><SACM:ArgumentPackage base_Package="p"/></xmi:XMI>', "UML"),
        ("<xmi:XMI><ecore:EPackage/></xmi:XMI>", "Ecore"),
        ('<ARM:Argumentation><argumentElement xsi:type="ARM:Claim"/></ARM:Argumentation>', "ARM"),
        ('<xmi:XMI><ARM:Claim id="G"/><ARM:InformationElement/></xmi:XMI>', "SACM 1.x"),
        ("<SACM:AssuranceCase/>", "SACM 1.x"),
        ("<!DOCTYPE html><html/>", "HTML"),
        ("<svg/>", "SVG"),
        ("<testsuites/>", "JUnit"),
        ('<module type="JAVA_MODULE"><component/></module>', "'module'"),
        ("<xmi:XMI><xmi:Documentation/><plant:Pump/></xmi:XMI>", "'pump'"),
        ("<xmi:XMI/>", "'xmi'"),
    ],
)
def test_other_xml_is_refused_by_name(tmp_path, text, named):
    [error] = errors_of(load, tmp_path, text)
    assert error.code == "wrong-shape"
    assert named in error.message
    assert "Open-PSA" in error.message


@pytest.mark.parametrize(
    "text",
    [
        '<xmi:XMI><a:Claim xmi:id="G"/></xmi:XMI>',
        '<g:Module><argumentationElement xsi:type="g:Goal" xmi:id="G"/></g:Module>',
    ],
)
def test_sacm_needs_no_assurance_case_package(tmp_path, text):
    assert list(load(tmp_path, text).nodes) == ["G"]


def test_an_export_of_the_first_release_opens_whole():
    assert_same(claimbound.load(INPUTS / "defeated-link.yaml"), read("defeated-link.released"))
