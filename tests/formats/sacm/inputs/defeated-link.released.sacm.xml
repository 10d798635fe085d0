<?xml version='1.0' encoding='utf-8'?>
<AssuranceCasePackage xmlns="http://www.omg.org/spec/SACM/20220301" id="sacm-1" name="">
  <taggedValue key="claimbound" value="{}" />
  <argumentPackage id="sacm-2" name="Argument">
    <claim id="G1" name="G1" assertionDeclaration="asserted">
      <description>
        <content lang="en">a</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;goal&quot;, &quot;defeated_links&quot;: [&quot;Sn1&quot;]}" />
    </claim>
    <artifactReference id="Sn1" name="Sn1">
      <description>
        <content lang="en">b</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;}" />
    </artifactReference>
    <artifactReference id="CSn1" name="CSn1">
      <description>
        <content lang="en">c</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;counter-solution&quot;, &quot;challenges&quot;: [&quot;G1 -&gt; Sn1&quot;]}" />
    </artifactReference>
    <assertedEvidence id="sacm-3">
      <source href="#Sn1" />
      <target href="#G1" />
    </assertedEvidence>
    <assertedEvidence id="sacm-4" isCounter="true" assertionDeclaration="asserted">
      <source href="#CSn1" />
      <target href="#G1" />
    </assertedEvidence>
  </argumentPackage>
</AssuranceCasePackage>
