# A reactor protection case in the style of Sizewell B.
#
# From Bishop et al. (2011), section 1: a software primary protection system (PPS) and a simpler
# hardware secondary system (SPS) act as one out of two. The PPS was first required to reach a pfd
# of 1e-4, and 1e-3 was accepted. It was tested statistically after licensing.
#
# Its four guard lines are copies of one design. They vote two out of four, and share their software.
# The secondary system is assessed part by part, and then tested as a whole.
#
# Every other figure, and the argument itself, is illustrative. This is not the real safety case.

format: 1
title: Reactor protection in the style of Sizewell B (illustrative)
mission: {demands: 60}

nodes:
  G1:
    type: goal
    text: The reactor is tripped whenever a design-basis fault demands it
    target: {pfd: 2e-5, survival: 0.998}
    in_context_of: [C1, A1]
    supported_by: [S1]
  C1:
    type: context
    text: Frequent faults in the fault schedule, at two demands a year for 30 years
  A1:
    type: assumption
    text: The trip requirements cover every fault in the schedule
    confidence: 0.999999
  S1:
    type: strategy
    text: Argue over two diverse trip routes, either of which is enough
    combine: {rule: 1oo2, dependence: independent, assuming: A2}
    in_context_of: [J1]
    supported_by: [G2, G3]
  A2:
    type: assumption
    text: Apart from the rods, the routes fail independently, as do errors in assessing them
    confidence: 0.99
  J1:
    type: justification
    text: The routes differ in technology, sensors, breakers and design team

  G2:
    type: goal
    text: The primary route shuts the reactor down
    supported_by: [VOTE, G4, RODS]
  G3:
    type: goal
    text: The secondary route shuts the reactor down
    supported_by: [RODS, SPS]

  VOTE:
    type: goal
    text: At least two of the four guard lines demand a trip
    combine: {rule: 2oo4, dependence: identical, assuming: A4, beta: 0.02, common: [PPS]}
    supported_by: [LINE]
  A4:
    type: assumption
    text: The lines are separated, so their hardware fails independently but for common causes
    confidence: 0.999
  LINE:
    type: goal
    text: A guard line demands a trip
    supported_by: [PPS, HW]

  PPS:
    type: goal
    text: The primary protection system's software demands a trip
    subsystem: PPS software
    belief:
      claims:
        - {pfd: 1e-4, confidence: 0.7}    # the first requirement
        - {pfd: 1e-3, confidence: 0.99}   # the figure accepted
    claim_limit: 1e-4
    target:
      pfd: 1e-3
      claim: {pfd: 1e-3, confidence: 0.99}
    in_context_of: [C2]
    supported_by: [S2, S3, G9]
  C2:
    type: context
    text: A pfd of 1e-4 was first required, and 1e-3 was accepted
  S2:
    type: strategy
    text: Production excellence, which informs the belief
    qualitative: true
    supported_by: [G5, G6]
  G5:
    type: goal
    text: It was built to nuclear software standards
    supported_by: [Sn1]
  Sn1:
    type: solution
    text: Process audit reports
  G6:
    type: goal
    text: The supplier verified it against its requirements
    supported_by: [Sn2]
  Sn2:
    type: solution
    text: Verification and validation records
  S3:
    type: strategy
    text: Independent confidence building, which informs the belief
    qualitative: true
    supported_by: [G7, G8]
  G7:
    type: goal
    text: Independent analysis found no dangerous fault
    supported_by: [Sn3]
  Sn3:
    type: solution
    text: Static analysis of source and object code
  G8:
    type: goal
    text: The test programme was independently assessed
    supported_by: [Sn4]
  Sn4:
    type: solution
    text: Assessor's report
  G9:
    type: goal
    text: It responds correctly to representative demands
    supported_by: [Sn5]
  Sn5:
    type: solution
    text: Statistical testing
    evidence: {demands: 5000, failures: 0, assuming: A3}
  A3:
    type: assumption
    text: The test demands represent operation, and the oracle misses no failure
    confidence: 0.995

  HW:
    type: goal
    text: A line's sensors and processors act
    subsystem: PPS hardware
    belief:
      claims:
        - {rate: 1000 FIT, confidence: 0.99}
        - {rate: 10000 FIT, confidence: 1}
    proof_test: {interval: 3 months, repair: 8 h}
    supported_by: [Sn6]
  G4:
    type: goal
    text: The primary trip breakers open
    subsystem: Breakers
    belief: {pfd: 5e-5}
    supported_by: [Sn6]
  Sn6:
    type: solution
    text: Reliability analysis

  SPS:
    type: goal
    text: The hard-wired secondary protection system trips
    subsystem: SPS
    belief: {from: parts}    # what its parts imply, updated by tests of the whole
    claim_limit: 1e-5
    supported_by: [SENSE, RELAYS, Sn8]
  SENSE:
    type: goal
    text: Its sensors and trip units act
    subsystem: SPS sensors
    belief: {pfd: 5e-5, confidence: 0.99}
    supported_by: [Sn7]
  RELAYS:
    type: goal
    text: Its voting logic and breakers act
    subsystem: SPS logic
    belief: {pfd: 4e-5, confidence: 0.99}
    supported_by: [Sn7]
  Sn7:
    type: solution
    text: Failure modes and effects analysis
  Sn8:
    type: solution
    text: Acceptance tests of the assembled system
    evidence: {demands: 2000, failures: 0}

  RODS:
    type: goal
    text: Enough control rods drop, which both routes need
    subsystem: Control rods
    belief: {pfd: 1e-5, confidence: 0.99}
    supported_by: [Sn9]
  Sn9:
    type: solution
    text: Rod drops at similar plants
    evidence: {demands: 20000, failures: 0}
