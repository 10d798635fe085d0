<?xml version='1.0' encoding='utf-8'?>
<AssuranceCasePackage xmlns="http://www.omg.org/spec/SACM/20220301" id="sacm-1" name="Reactor trip">
  <taggedValue key="claimbound" value="{&quot;title&quot;: &quot;Reactor trip&quot;, &quot;notation&quot;: &quot;gsn&quot;, &quot;mission&quot;: {&quot;demands&quot;: 100}, &quot;metadata&quot;: {&quot;owner&quot;: &quot;Safety team&quot;, &quot;reviews&quot;: [&quot;first&quot;, &quot;second&quot;]}}" />
  <argumentPackage id="sacm-2" name="Argument">
    <claim id="Top" name="Top" assertionDeclaration="asserted">
      <description>
        <content lang="en">The reactor trips on demand</content>
      </description>
      <taggedValue key="claimbound_bounds" value="pfd ≤ 1.14e-3; survival ≥ 0.9883; P(pfd ≤ 0.1) ≥ 0.99898; verdict: met, but challenged" />
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;goal&quot;, &quot;url&quot;: &quot;https://example.org/trip&quot;, &quot;module&quot;: &quot;Plant&quot;, &quot;metadata&quot;: {&quot;hazard&quot;: &quot;H1&quot;}, &quot;target&quot;: {&quot;pfd&quot;: &quot;2e-2&quot;, &quot;survival&quot;: 0.3, &quot;claim&quot;: {&quot;pfd&quot;: 0.1, &quot;confidence&quot;: 0.8}}}" />
    </claim>
    <artifactReference id="C1" name="C1">
      <description>
        <content lang="en">At full power</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;context&quot;}" />
    </artifactReference>
    <claim id="J1" name="J1" assertionDeclaration="axiomatic">
      <description>
        <content lang="en">Two diverse systems are usual</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;justification&quot;}" />
    </claim>
    <claim id="Profile" name="Profile" assertionDeclaration="assumed">
      <description>
        <content lang="en">Demands are as analysed</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;assumption&quot;, &quot;confidence&quot;: 0.999}" />
    </claim>
    <argumentReasoning id="S1" name="S1">
      <description>
        <content lang="en">Argue over both systems</content>
      </description>
      <taggedValue key="claimbound_bounds" value="pfd ≤ 1.39e-4; survival ≥ 0.9893; verdict: no target, and challenged" />
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;strategy&quot;, &quot;combine&quot;: {&quot;rule&quot;: &quot;1oo2&quot;, &quot;dependence&quot;: &quot;independent&quot;, &quot;assuming&quot;: &quot;Diverse&quot;, &quot;beta&quot;: 0.05}}" />
    </argumentReasoning>
    <claim id="Diverse" name="Diverse" assertionDeclaration="assumed">
      <description>
        <content lang="en">The systems fail independently</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;assumption&quot;, &quot;confidence&quot;: {&quot;successes&quot;: 98, &quot;projects&quot;: 100}}" />
    </claim>
    <claim id="Primary" name="Primary" assertionDeclaration="asserted">
      <description>
        <content lang="en">The computer trips the reactor</content>
      </description>
      <taggedValue key="claimbound_bounds" value="pfd ≤ 3.12e-4; survival ≥ 0.9887; P(pfd ≤ 1e-3) ≥ 0.999658; verdict: met, but challenged" />
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;goal&quot;, &quot;module&quot;: &quot;Computer&quot;, &quot;subsystem&quot;: &quot;computer&quot;, &quot;belief&quot;: {&quot;model&quot;: &quot;worst-case&quot;, &quot;claims&quot;: [{&quot;pfd&quot;: &quot;1e-4&quot;, &quot;confidence&quot;: 0.7}, {&quot;pfd&quot;: &quot;1e-3&quot;, &quot;confidence&quot;: 0.99}], &quot;fault_free&quot;: 0.1, &quot;floor&quot;: &quot;1e-6&quot;}, &quot;target&quot;: {&quot;claim&quot;: {&quot;pfd&quot;: &quot;1e-3&quot;, &quot;confidence&quot;: 0.95}}}" />
    </claim>
    <artifactReference id="Tests" name="Tests">
      <description>
        <content lang="en">Statistical tests</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;, &quot;evidence&quot;: {&quot;demands&quot;: 5000, &quot;failures&quot;: 0, &quot;assuming&quot;: &quot;Oracle&quot;}}" />
    </artifactReference>
    <claim id="Oracle" name="Oracle" assertionDeclaration="assumed">
      <description>
        <content lang="en">The oracle is right</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;assumption&quot;, &quot;confidence&quot;: 0.98}" />
    </claim>
    <artifactReference id="OldTests" name="OldTests">
      <description>
        <content lang="en">Tests of an earlier version</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;, &quot;defeated&quot;: true, &quot;evidence&quot;: {&quot;demands&quot;: 9000, &quot;failures&quot;: 0}}" />
    </artifactReference>
    <artifactReference id="Review" name="Review">
      <description>
        <content lang="en">Code review</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;}" />
    </artifactReference>
    <claim id="Secondary" name="Secondary" assertionDeclaration="asserted">
      <description>
        <content lang="en">The relays trip the reactor</content>
      </description>
      <taggedValue key="claimbound_bounds" value="pfd ≤ 2e-3; survival ≥ 0.9038" />
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;goal&quot;, &quot;subsystem&quot;: &quot;relays&quot;, &quot;belief&quot;: {&quot;pfd&quot;: &quot;1e-3&quot;, &quot;confidence&quot;: 0.999}}" />
    </claim>
    <claim id="Procedures" name="Procedures" assertionDeclaration="needsSupport">
      <description>
        <content lang="en">Operators follow procedures</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;goal&quot;, &quot;qualitative&quot;: true}" />
    </claim>
    <claim id="Changed" name="Changed" assertionDeclaration="asserted">
      <description>
        <content lang="en">The software has changed</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;counter-goal&quot;}" />
    </claim>
    <artifactReference id="Changes" name="Changes">
      <description>
        <content lang="en">Change records</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;solution&quot;}" />
    </artifactReference>
    <artifactReference id="Partial" name="Partial">
      <description>
        <content lang="en">The review covered one module</content>
      </description>
      <taggedValue key="claimbound" value="{&quot;type&quot;: &quot;counter-solution&quot;, &quot;challenges&quot;: [&quot;Primary -&gt; Review&quot;]}" />
    </artifactReference>
    <assertedInference id="sacm-3">
      <source href="#Primary" />
      <source href="#Secondary" />
      <target href="#Top" />
      <reasoning href="#S1" />
    </assertedInference>
    <assertedInference id="sacm-4">
      <source href="#Procedures" />
      <target href="#Top" />
    </assertedInference>
    <assertedContext id="sacm-5">
      <source href="#C1" />
      <target href="#Top" />
    </assertedContext>
    <assertedContext id="sacm-6">
      <source href="#J1" />
      <target href="#Top" />
    </assertedContext>
    <assertedContext id="sacm-7">
      <source href="#Profile" />
      <target href="#Top" />
    </assertedContext>
    <assertedContext id="sacm-8">
      <source href="#Diverse" />
      <target href="#S1" />
    </assertedContext>
    <assertedEvidence id="sacm-9">
      <source href="#Tests" />
      <target href="#Primary" />
    </assertedEvidence>
    <assertedEvidence id="sacm-10">
      <source href="#OldTests" />
      <target href="#Primary" />
    </assertedEvidence>
    <assertedEvidence id="sacm-11">
      <source href="#Review" />
      <target href="#Primary" />
    </assertedEvidence>
    <assertedEvidence id="sacm-12">
      <source href="#Changes" />
      <target href="#Changed" />
    </assertedEvidence>
    <assertedInference id="sacm-13" isCounter="true" assertionDeclaration="asserted">
      <source href="#Changed" />
      <target href="#OldTests" />
    </assertedInference>
    <assertedEvidence id="sacm-14" isCounter="true" assertionDeclaration="asserted">
      <source href="#Partial" />
      <target href="#Primary" />
    </assertedEvidence>
    <assertedEvidence id="sacm-15" isCounter="true" assertionDeclaration="defeated">
      <source href="#Partial" />
      <target href="#Tests" />
    </assertedEvidence>
  </argumentPackage>
</AssuranceCasePackage>
