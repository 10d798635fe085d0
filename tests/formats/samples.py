"""One small file in each format, and what the tests of formats share."""

import claimbound
from tests.support import EXAMPLES, ROOT

ENDINGS = [".yaml", ".json", ".gsn.yaml", ".sacm.xml"]
OVERLAY = EXAMPLES / "overlay"
IMPORTS = ROOT / "tests" / "formats" / "faults" / "imports"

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
    assert_same(case, claimbound.load(path))


def assert_same(case, copy):
    found = claimbound.diff(case, copy).to_dict()
    assert {key: value for key, value in found.items() if value and isinstance(value, list)} == {}
