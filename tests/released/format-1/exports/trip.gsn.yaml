module:
  name: main
  brief: Reactor trip
  claimbound: '{"title": "Reactor trip", "notation": "gsn", "mission": {"demands": 100}, "metadata": {"owner":
    "Safety team", "reviews": ["first", "second"]}}'
Top:
  nodeType: Goal
  text: The reactor trips on demand
  supportedBy:
  - S1
  - Procedures
  inContextOf:
  - C1
  - J1
  - Profile
  url: https://example.org/trip
  hazard: H1
  claimbound_bounds: 'pfd ≤ 1.14e-3; survival ≥ 0.9883; P(pfd ≤ 0.1) ≥ 0.99898; verdict: met, but challenged'
  claimbound: '{"module": "Plant", "target": {"pfd": "2e-2", "survival": 0.3, "claim": {"pfd": 0.1, "confidence":
    0.8}}}'
C1:
  text: At full power
J1:
  text: Two diverse systems are usual
Profile:
  nodeType: Assumption
  text: Demands are as analysed
  claimbound: '{"confidence": 0.999}'
S1:
  text: Argue over both systems
  supportedBy:
  - Primary
  - Secondary
  inContextOf:
  - Diverse
  claimbound_bounds: 'pfd ≤ 1.39e-4; survival ≥ 0.9893; verdict: no target, and challenged'
  claimbound: '{"combine": {"rule": "1oo2", "dependence": "independent", "assuming": "Diverse", "beta":
    0.05}}'
Diverse:
  nodeType: Assumption
  text: The systems fail independently
  claimbound: '{"confidence": {"successes": 98, "projects": 100}}'
Primary:
  nodeType: Goal
  text: The computer trips the reactor
  supportedBy:
  - Tests
  - OldTests
  - Review
  claimbound_bounds: 'pfd ≤ 3.12e-4; survival ≥ 0.9887; P(pfd ≤ 1e-3) ≥ 0.999658; verdict: met, but challenged'
  claimbound: '{"module": "Computer", "subsystem": "computer", "belief": {"model": "worst-case", "claims":
    [{"pfd": "1e-4", "confidence": 0.7}, {"pfd": "1e-3", "confidence": 0.99}], "fault_free": 0.1, "floor":
    "1e-6"}, "target": {"claim": {"pfd": "1e-3", "confidence": 0.95}}}'
Tests:
  nodeType: Solution
  text: Statistical tests
  claimbound: '{"evidence": {"demands": 5000, "failures": 0, "assuming": "Oracle"}}'
Oracle:
  nodeType: Assumption
  text: The oracle is right
  claimbound: '{"confidence": 0.98}'
OldTests:
  nodeType: Solution
  text: Tests of an earlier version
  defeated: true
  claimbound: '{"evidence": {"demands": 9000, "failures": 0}}'
Review:
  nodeType: Solution
  text: Code review
Secondary:
  nodeType: Goal
  text: The relays trip the reactor
  claimbound_bounds: pfd ≤ 2e-3; survival ≥ 0.9038
  claimbound: '{"subsystem": "relays", "belief": {"pfd": "1e-3", "confidence": 0.999}}'
Procedures:
  nodeType: Goal
  text: Operators follow procedures
  undeveloped: true
  claimbound: '{"qualitative": true}'
Changed:
  nodeType: CounterGoal
  text: The software has changed
  supportedBy:
  - Changes
  challenges: OldTests
Changes:
  nodeType: Solution
  text: Change records
Partial:
  nodeType: CounterSolution
  text: The review covered one module
  challenges: Primary -> Review
  defeatedRelation:
  - Tests
  claimbound: '{"challenges": ["Primary -> Review", "Tests"]}'
