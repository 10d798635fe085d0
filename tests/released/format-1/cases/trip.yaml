# Demands: every kind of node, link and claim.
format: 1
title: Reactor trip
notation: gsn
mission: {demands: 100}
metadata: {owner: Safety team, reviews: [first, second]}
nodes:
  Top:
    type: goal
    text: The reactor trips on demand
    url: https://example.org/trip
    module: Plant
    metadata: {hazard: H1}
    supported_by: [S1, Procedures]
    in_context_of: [C1, J1, Profile]
    target:
      pfd: 2e-2
      survival: 0.3
      claim: {pfd: 0.1, confidence: 0.8}
  C1: {type: context, text: At full power}
  J1: {type: justification, text: Two diverse systems are usual}
  Profile: {type: assumption, text: Demands are as analysed, confidence: 0.999}
  S1:
    type: strategy
    text: Argue over both systems
    combine: {rule: 1oo2, dependence: independent, assuming: Diverse, beta: 0.05}
    supported_by: [Primary, Secondary]
  Diverse:
    type: assumption
    text: The systems fail independently
    confidence: {successes: 98, projects: 100}
  Primary:
    type: goal
    text: The computer trips the reactor
    module: Computer
    subsystem: computer
    belief:
      model: worst-case
      claims:
        - {pfd: 1e-4, confidence: 0.7}
        - {pfd: 1e-3, confidence: 0.99}
      fault_free: 0.1
      floor: 1e-6
    supported_by: [Tests, OldTests, Review]
    target: {claim: {pfd: 1e-3, confidence: 0.95}}
  Tests:
    type: solution
    text: Statistical tests
    evidence: {demands: 5000, failures: 0, assuming: Oracle}
  Oracle: {type: assumption, text: The oracle is right, confidence: 0.98}
  OldTests:
    type: solution
    text: Tests of an earlier version
    defeated: true
    evidence: {demands: 9000, failures: 0}
  Review: {type: solution, text: Code review}
  Secondary:
    type: goal
    text: The relays trip the reactor
    subsystem: relays
    belief: {pfd: 1e-3, confidence: 0.999}
  Procedures: {type: goal, text: Operators follow procedures, qualitative: true, undeveloped: true}
  Changed: {type: counter-goal, text: The software has changed, challenges: OldTests, supported_by: Changes}
  Changes: {type: solution, text: Change records}
  Partial:
    type: counter-solution
    text: The review covered one module
    challenges: [Primary -> Review, Tests]
    defeated_links: [Tests]
