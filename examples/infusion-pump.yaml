# A claims-arguments-evidence case with no pfd anywhere: only confidences, two legs and an objection.
# Every figure is illustrative.

format: 1
title: An infusion pump's dose limit (illustrative)
notation: cae

nodes:
  C1:
    type: claim
    text: The pump never delivers more than the dose limit
    target: {confidence: 0.9}
    supported_by: [Split]
  Split:
    type: argument
    text: The limit is right, the software enforces it, and the mechanism obeys
    confidence: 0.99    # that these three are enough
    supported_by: [Limit, Software, Mechanism]

  Limit:
    type: claim
    text: The drug library holds the right limits
    supported_by: [Review]
  Review:
    type: evidence
    text: Pharmacists' review of the library
    confidence: 0.98

  Software:
    type: claim
    text: The software refuses any dose above the limit
    supported_by: [TwoLegs]
  TwoLegs:
    type: argument
    text: Argue by proof and by testing, either of which is enough
    combine: {rule: legs, dependence: independent, assuming: A1}
    supported_by: [Proved, Tested]
  A1:
    type: assumption
    text: The two teams shared no tools or models, so their mistakes are independent
    confidence: 0.9
  Proved:
    type: claim
    text: The dose check is proved correct
    supported_by: [Proof]
  Proof:
    type: evidence
    text: Machine-checked proof of the source code
    confidence: 0.97
  Compiler:
    type: counter-goal
    text: The compiler does not preserve what was proved
    confidence: 0.05    # that the objection is right
    challenges: [Proved]
  Tested:
    type: claim
    text: The dose check works for every setting
    supported_by: [Tests]
  Tests:
    type: evidence
    text: Exhaustive tests on the target hardware
    confidence: 0.9

  Mechanism:
    type: claim
    text: The mechanism delivers no more than is commanded
    supported_by: [Bench]
  Bench:
    type: evidence
    text: Flow measurements over the operating range
    confidence: 0.98
