"""What an export says in SACM's own terms, to tools that know nothing of our annotations."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pyecore.resources import URI, ResourceSet

import claimbound
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.sacm.classes import is_a
from tests.formats.samples import assert_same, links, load
from tests.support import AWKWARD, EXAMPLES, ROOT, assumption, campaign, case_of, part

METAMODEL = ROOT.parent / "shared" / "peers" / "sacm-metamodel"
CORE = ("base", "terminology", "artifact", "argumentation", "assurancecase")
FILES = [
    *(path for path in sorted(EXAMPLES.glob("*.yaml")) if "scenarios" not in path.name),
    *sorted((Path(__file__).parent / "inputs").glob("*.yaml")),
    AWKWARD,
]
EXCUSED = {"failures": 1, "assuming": "A"}
NODES = {
    "G": {"type": "goal", "text": 'a <b> "c"\n\td', "supported_by": "S", "in_context_of": "C"},
    "S": {"type": "strategy", "text": "By part", "supported_by": ["P", "1 #é"]},
    "P": part({"pfd": 1e-3, "confidence": 0.9, "floor": 1e-4}, supported_by="Sn"),
    "1 #é": part(1e-3),
    "Sn": campaign(5000, 1, excused=EXCUSED),
    "A": assumption(0.99),
    "C": {"type": "context"},
    "CG": {"type": "counter-goal", "challenges": "P"},
    "CSn": {"type": "counter-solution", "challenges": "G"},
}
LINKS = [("G", "S"), ("G", "C"), ("S", "1 #é"), ("P", "Sn"), ("Sn", "A"), ("CG", "P")]


def changed(name, **keys):
    return case_of(**NODES | {name: NODES[name] | keys})


def exported(tmp_path, case):
    claimbound.convert(case, tmp_path / "out.sacm.xml")
    copy = claimbound.load(tmp_path / "out.sacm.xml")
    if any(node.without_logs() for node in case.nodes.values()):  # a log does not travel
        assert dict(claimbound.evaluate(copy)) == dict(claimbound.evaluate(case))
    else:
        assert_same(case, copy)
    return (tmp_path / "out.sacm.xml").read_text(encoding="utf-8")


def stripped(tmp_path, case):
    return load(
        tmp_path, re.sub("(?s)<taggedValue>.*?</taggedValue>", "", exported(tmp_path, case))
    )


def ecore(name):
    if not METAMODEL.is_dir():
        pytest.skip("no metamodel")
    return str(METAMODEL / f"{name}.ecore")


def through_ecore(tmp_path, case):
    """The elements by their ids, and the relationships."""
    resources = ResourceSet()
    for name in CORE:
        [package] = resources.get_resource(URI(ecore(name))).contents
        resources.metamodel_registry[package.nsURI] = package
    exported(tmp_path, case)
    [root] = resources.get_resource(URI(str(tmp_path / "out.sacm.xml"))).contents
    found = list(root.argumentPackage[0].argumentationElement)
    return {one.gid: one for one in found if one.gid}, [one for one in found if not one.gid]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_argument_needs_no_annotations(tmp_path, path):
    case = claimbound.load(path)
    bare = stripped(tmp_path, case)
    assert (
        links(bare).items()
        >= {ends: kind for ends, kind in links(case).items() if kind != "assuming"}.items()
    )
    assert bare.structure.challenges == case.structure.challenges
    for name, node in case.nodes.items():
        assert bare.nodes[name].text == re.sub("[\a\x1b]", "\ufffd", node.text).strip()
        assert set(bare.nodes[name].defeated_links) >= set(node.defeated_links)
        if node.type in ("goal", "assumption", "justification"):
            kept = bare.nodes[name]
            assert (kept.defeated, kept.undeveloped) == (node.defeated, node.undeveloped)
            assert kept.type == node.type or node.challenges


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_an_export_loads_against_the_metamodel(tmp_path, path):
    case = claimbound.load(path)
    elements, relationships = through_ecore(tmp_path, case)
    assert list(elements) == list(case.nodes)
    known = [*elements.values(), *relationships]
    for one in relationships:
        assert one.source
        assert one.target
        assert all(end in known for end in (*one.source, *one.target))


def test_the_metamodel_sees_text_defeats_and_challenges(tmp_path):
    elements, relationships = through_ecore(tmp_path, changed("P", defeated=True))
    assert elements["G"].description.content.value[0].content == NODES["G"]["text"]
    assert [elements[name].assertionDeclaration.name for name in "PA"] == ["defeated", "assumed"]
    [inference] = [one for one in relationships if one.reasoning is elements["S"]]
    assert [one.gid for one in inference.source] == ["P", "1 #é"]

    case = claimbound.load(Path(__file__).parent / "inputs" / "defeated-link.yaml")
    _, (link, challenge) = through_ecore(tmp_path, case)
    assert (link.assertionDeclaration.name, link.isCounter) == ("defeated", False)
    assert (challenge.isCounter, list(challenge.target)) == (True, [link])


@pytest.mark.parametrize(("upper", "lower"), LINKS)
def test_any_link_may_be_defeated_or_challenged(tmp_path, upper, lower):
    for written in (f"{upper} -> {lower}", f"{lower}->{upper}"):
        exported(tmp_path, changed("CSn", challenges=written, defeated_links=written))
    defeated, challenged = changed(upper, defeated_links=lower), changed("CSn", challenges=written)
    if upper == "Sn":  # without its evidence, a solution's assumption passes to the goal above
        assert stripped(tmp_path, defeated).nodes["P"].defeated_links == ("A",)
        assert stripped(tmp_path, challenged).nodes["CSn"].challenges == ("Sn",)
    else:
        assert stripped(tmp_path, defeated).nodes[upper].defeated_links == (lower,)
        assert stripped(tmp_path, challenged).nodes["CSn"].challenges == (f"{upper} -> {lower}",)


@pytest.mark.parametrize(
    ("name", "holder", "far_ends"),
    [("Sn", "P", ("Sn",)), ("C", "G", ("C",)), ("S", "S", ("P", "1 #é")), ("CSn", "CSn", ("G",))],
)
def test_the_defeat_of_what_is_no_claim_shows_on_its_links(tmp_path, name, holder, far_ends):
    assert stripped(tmp_path, changed(name, defeated=True)).nodes[holder].defeated_links == far_ends
    exported(tmp_path, changed(name, defeated=True, undeveloped=True))


def test_an_undeveloped_strategy_shows_on_its_link(tmp_path):
    case = case_of(
        G={"type": "goal", "supported_by": "S"}, S={"type": "strategy", "undeveloped": True}
    )
    assert stripped(tmp_path, case).nodes["S"].undeveloped


def test_a_challenge_revived_in_another_tool_stands(tmp_path):
    text = exported(tmp_path, changed("CSn", defeated=True))
    revived = load(tmp_path, text.replace('Declaration="defeated"', 'Declaration="asserted"'))
    assert all(challenge.stands for challenge in revived.structure.challenges)


@pytest.mark.parametrize("profile", ["gsn", "cae"])
def test_classes_inherit_as_in_the_metamodel(profile):
    # Read as plain XML: the CAE profile cites SACM 2.0 by a URL, which pyecore would try to fetch.
    for kind in ElementTree.parse(ecore(profile)).iter("eClassifiers"):
        name, parent = kind.get("name"), kind.get("eSuperTypes").rpartition("/")[2]
        assert is_a(XmlElement(name.lower(), {}, 1), parent.lower()), name
