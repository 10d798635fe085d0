# A trip system that does not yet meet its target. Where should the next tests go?
# Every figure is illustrative.

format: 1
title: A trip system with tests still to plan (illustrative)

nodes:
  Trip:
    type: goal
    text: The plant is tripped on demand
    target: {pfd: 2e-4}
    supported_by: [Detect, Valve]
  Detect:
    type: goal
    text: Either of two channels detects the fault
    combine: 1oo2
    supported_by: [Software, Relays]
  Software:
    type: goal
    text: The software channel acts
    belief: {pfd: 5e-5, confidence: 0.9, floor: 1e-6}
    supported_by: [Simulator]
  Simulator:
    type: solution
    text: Statistical tests on a simulator
    evidence: {demands: 200, failures: 0}
  Relays:
    type: goal
    text: The relay channel acts
    belief: {pfd: 8e-5, confidence: 0.95, floor: 1e-5}
    supported_by: [Rig]
  Rig:
    type: solution
    text: Tests on a rig
    evidence: {demands: 100, failures: 0}
  Valve:
    type: goal
    text: The valve closes
    belief: {pfd: 5e-5, confidence: 0.95}
    supported_by: [Strokes]
  Strokes:
    type: solution
    text: Full strokes of the valve
    evidence: {demands: 100, failures: 0}
