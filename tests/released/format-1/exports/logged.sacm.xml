<?xml version='1.0' encoding='utf-8'?>
<AssuranceCasePackage xmlns="http://www.omg.org/spec/SACM/20220301" id="sacm-1" name="">
  <taggedValue key="claimbound" value="{&quot;mission&quot;: {&quot;hours&quot;: 100}}" />
  <argumentPackage id="sacm-2" name="Argument">
    <claim id="Top" name="Top" assertionDeclaration="asserted">
      <taggedValue key="claimbound_bounds" value="rate ≤ 0.01/h; survival ≥ 0.367" />
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;goal&quot;, &quot;combine&quot;: &quot;protected&quot;}" />
    </claim>
    <claim id="Drive" name="Drive" assertionDeclaration="asserted">
      <taggedValue key="claimbound_bounds" value="rate ≤ 0.01/h; survival ≥ 0.367" />
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;goal&quot;, &quot;belief&quot;: {&quot;rate&quot;: &quot;1e-2&quot;, &quot;floor&quot;: &quot;1e-5&quot;}}" />
    </claim>
    <artifactReference id="Service" name="Service">
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;, &quot;evidence&quot;: {&quot;hours&quot;: 3900.5, &quot;failures&quot;: 1}, &quot;metadata&quot;: {&quot;log_sha256&quot;: &quot;dcfa79538af5f74cf8b1a283dd39bf266fcbd47781f89061b3762da3c291ba73&quot;}}" />
    </artifactReference>
    <artifactReference id="Running" name="Running">
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;, &quot;evidence&quot;: {&quot;hours&quot;: 1010.25, &quot;failures&quot;: 1}, &quot;metadata&quot;: {&quot;log_sha256&quot;: &quot;bf9d904139a62c50e94de2bb92c6698dfc71017e0492c7994401e40bfe3a227b&quot;}}" />
    </artifactReference>
    <claim id="Brake" name="Brake" assertionDeclaration="asserted">
      <taggedValue key="claimbound_bounds" value="pfd ≤ 0.1" />
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;goal&quot;, &quot;belief&quot;: {&quot;pfd&quot;: 0.1, &quot;floor&quot;: &quot;1e-4&quot;}}" />
    </claim>
    <artifactReference id="Outcomes" name="Outcomes">
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;, &quot;evidence&quot;: {&quot;demands&quot;: 4, &quot;failures&quot;: 1}, &quot;metadata&quot;: {&quot;log_sha256&quot;: &quot;59dc0156521f5a55221970477f954c6a634a69e25f6f131769a7d17b089f6d02&quot;}}" />
    </artifactReference>
    <artifactReference id="Batches" name="Batches">
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;, &quot;evidence&quot;: {&quot;demands&quot;: 196, &quot;failures&quot;: 1}, &quot;metadata&quot;: {&quot;log_sha256&quot;: &quot;2216d3c3063cb752b9868a7f3e74ada8a7ae4006b56da7605af84ee1caf0d03e&quot;}}" />
    </artifactReference>
    <artifactReference id="Flags" name="Flags">
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;, &quot;evidence&quot;: {&quot;demands&quot;: 3, &quot;failures&quot;: 1}, &quot;metadata&quot;: {&quot;log_sha256&quot;: &quot;5c6c6d4fa897b011c0435d6dddb0c1483ef89303d95133f725d798c61f9b1cce&quot;}}" />
    </artifactReference>
    <artifactReference id="Named" name="Named">
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;, &quot;evidence&quot;: {&quot;demands&quot;: 65, &quot;failures&quot;: 2}, &quot;metadata&quot;: {&quot;log_sha256&quot;: &quot;7f38ecf225ed3013c3dca191eb7183769e9441fb85f2107195072af05f5b1875&quot;}}" />
    </artifactReference>
    <artifactReference id="Workbook" name="Workbook">
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;, &quot;evidence&quot;: {&quot;demands&quot;: 5, &quot;failures&quot;: 1, &quot;assuming&quot;: &quot;Rig&quot;}, &quot;metadata&quot;: {&quot;log_sha256&quot;: &quot;3996b8cc4688413c5efadff390539e271d6a6bbf53af40ca0d728d95f47b3dc1&quot;}}" />
    </artifactReference>
    <claim id="Rig" name="Rig" assertionDeclaration="assumed">
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;assumption&quot;, &quot;confidence&quot;: 0.9}" />
    </claim>
    <assertedInference id="sacm-3">
      <source href="#Drive" />
      <target href="#Top" />
    </assertedInference>
    <assertedInference id="sacm-4">
      <source href="#Brake" />
      <target href="#Top" />
    </assertedInference>
    <assertedEvidence id="sacm-5">
      <source href="#Service" />
      <target href="#Drive" />
    </assertedEvidence>
    <assertedEvidence id="sacm-6">
      <source href="#Running" />
      <target href="#Drive" />
    </assertedEvidence>
    <assertedEvidence id="sacm-7">
      <source href="#Outcomes" />
      <target href="#Brake" />
    </assertedEvidence>
    <assertedEvidence id="sacm-8">
      <source href="#Batches" />
      <target href="#Brake" />
    </assertedEvidence>
    <assertedEvidence id="sacm-9">
      <source href="#Flags" />
      <target href="#Brake" />
    </assertedEvidence>
    <assertedEvidence id="sacm-10">
      <source href="#Named" />
      <target href="#Brake" />
    </assertedEvidence>
    <assertedEvidence id="sacm-11">
      <source href="#Workbook" />
      <target href="#Brake" />
    </assertedEvidence>
  </argumentPackage>
</AssuranceCasePackage>
