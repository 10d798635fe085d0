# A mission far longer than any test can be. No claim about a pfd could be tested well enough, but
# a chance of having no fault at all holds for any length (Strigini and Povyakalo 2013).
# Every figure is illustrative.

format: 1
title: Fault-freeness for a long mission (illustrative)
mission: {demands: 3600000}

nodes:
  G1:
    type: goal
    text: The interlock never fails in the life of the fleet
    belief:
      fault_free: {successes: 18, projects: 18}   # a track record, which stands for 19/20
    target: {survival: 0.95}
    in_context_of: [A1]
    supported_by: [G2, G3]
  A1:
    type: assumption
    text: The specification against which it was proved is right
    confidence: 0.999
  G2:
    type: goal
    text: The interlock is simple, and was proved by a process with a clean record
    qualitative: true
    supported_by: [Sn1]
  Sn1: {type: solution, text: Proof and project records}
  G3:
    type: goal
    text: It has never failed in representative tests
    supported_by: [Sn2]
  Sn2:
    type: solution
    text: Statistical testing
    evidence: {demands: 500000, failures: 0}
