<?xml version="1.0" encoding="UTF-8"?>
<sacm:AssuranceCasePackage xmlns:sacm="http://www.omg.org/spec/SACM/2.2" xmlns:xmi="http://www.omg.org/XMI"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" name="Door">
  <argumentPackage xmi:id="P">
    <argumentElement xsi:type="sacm:Claim" xmi:id="G1" content="The door stays shut"/>
    <argumentElement xsi:type="sacm:Claim" xmi:id="G2" content="The lock holds"/>
    <argumentElement xsi:type="sacm:Claim" xmi:id="G3" content="The hinge holds" assertionDeclaration="needsSupport"/>
    <argumentElement xsi:type="sacm:Claim" xmi:id="A1" content="Nobody forces it" assertionDeclaration="assumed"/>
    <argumentElement xsi:type="sacm:ArgumentReasoning" xmi:id="S1" content="Argue over the parts"/>
    <argumentElement xsi:type="sacm:ArtifactReference" xmi:id="Sn1" content="Pull tests"/>
    <argumentElement xsi:type="sacm:ArtifactReference" xmi:id="Sn2" content="A report of rust"/>
    <argumentElement xsi:type="sacm:AssertedInference" xmi:id="L1" source="G2 G3" target="G1" reasoning="S1"/>
    <argumentElement xsi:type="sacm:AssertedEvidence" xmi:id="L2" source="Sn1" target="G2"/>
    <argumentElement xsi:type="sacm:AssertedContext" xmi:id="L3" source="A1" target="G1"/>
    <argumentElement xsi:type="sacm:AssertedEvidence" xmi:id="L4" source="Sn2" target="G3" isCounter="true"/>
  </argumentPackage>
</sacm:AssuranceCasePackage>
