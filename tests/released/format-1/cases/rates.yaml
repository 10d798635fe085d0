# Continuous time.
format: 1
title: Overpressure
mission: {hours: 1000, demands: 5}
nodes:
  Top:
    type: goal
    supported_by: [Protected, Pipes, Seals]
    target: {rate: 1e-3, survival: 0.5, claim: {rate: 1e-2, confidence: 0.9}}
  Protected:
    type: goal
    combine: {rule: protected, dependence: independent, assuming: Apart}
    supported_by: [Surges, Valve]
  Apart: {type: assumption, confidence: 0.99}
  Surges:
    type: goal
    belief:
      claims: [{rate: 1e-4, confidence: 0.9}, {rate: 1e-3, confidence: 1}]
      floor: 1e-6
    supported_by: Service
    target: {claim: {rate: 5e-4, confidence: 0.5}}
  Service: {type: solution, evidence: {hours: 20000.5, failures: 1}}
  Valve: {type: goal, belief: {pfd: 1e-2}}
  Pipes: {type: goal, belief: {model: gamma, a: 1, b: 0}, supported_by: Inspections}
  Inspections: {type: solution, evidence: {hours: 1e6, failures: 2}}
  Seals: {type: goal, belief: {rate: 1e-6}}
