# A starter case. Every figure is illustrative: replace each with your own.
#
#   claimbound evaluate case.yaml             bounds and verdicts
#   claimbound explain case.yaml G2           how one figure arose
#   claimbound draw case.yaml -o case.svg     the diagram
#   claimbound sensitivity case.yaml          what the claim rests on
#   claimbound report case.yaml -o case.pdf   all of it, to hand over
#
# Add --set Sn1.evidence.demands=100, or any such path, to try a change.

format: 1
title: Two-channel protection system
mission: {demands: 60}            # survival is judged over this many demands

nodes:
  G1:
    type: goal
    text: The protection system trips the plant on demand
    target:
      pfd: 1e-5                   # probability of failure on demand
      survival: 0.999             # chance of no failure in the whole mission
    in_context_of: [C1]
    supported_by: [S1]

  C1:
    type: context
    text: The demands listed in the fault schedule

  S1:
    type: strategy
    text: Argue over two diverse channels, either of which can trip the plant
    combine:
      rule: 1oo2                  # MooN works while M of its N children work; the default is series
      dependence: independent     # the default, unknown, claims no more than the better channel
      assuming: A1                # any credit for independence must name its assumption
    supported_by: [G2, G3]        # a part that both channels need is one goal that each links to

  A1:
    type: assumption
    text: The channels fail independently, and so do errors in assessing them
    confidence: 0.99              # if false, S1 loses its credit; under in_context_of, S1 would fail outright

  G2:
    type: goal
    text: The software channel trips on demand
    subsystem: Channel A
    belief:                       # what you believe before the evidence beneath this goal
      claims:
        - {pfd: 1e-3, confidence: 0.99}   # at least 99% sure that the pfd is at most 1e-3
      fault_free: 0.1             # the chance that it has no fault at all
      # floor: 1e-6               # the least credible pfd if it is faulty; needed once a test has failed
    claim_limit: 1e-4             # claim nothing better, however long the testing
    supported_by: [Sn1]

  Sn1:
    type: solution
    text: Statistical testing
    evidence: {demands: 5000, failures: 0}   # or {log: tests.csv}, with an "outcome" column

  G3:
    type: goal
    text: The hardware channel trips on demand
    subsystem: Channel B
    belief: {pfd: 1e-4}           # short for one claim held with certainty
    supported_by: [Sn2]

  Sn2:
    type: solution
    text: Hardware reliability analysis
