# Every rule and dependence for demands, in CAE's words and with the short forms.
format: 1
notation: cae
mission: {demands: 10}
nodes:
  Top: {type: claim, combine: series, supported_by: All, target: {pfd: 0.5}}
  All: {type: argument, supported_by: [Unknown, Perfect, Failures, Vote, Limited]}
  Unknown: {type: claim, combine: 1oo2, supported_by: [U1, U2]}
  U1: {type: claim, belief: {pfd: 1e-3}}
  U2: {type: claim, belief: {model: beta, a: 1, b: 500, fault_free: 0.2}, supported_by: E1}
  E1: {type: evidence, evidence: {demands: 1000, failures: 1}}
  Perfect:
    type: claim
    combine: {rule: 1oo2, dependence: possibly-perfect, assuming: A1}
    supported_by: [P1, P2]
  P1: {type: claim, belief: {pfd: 1e-3, confidence: {successes: 998, projects: 1000}}}
  P2: {type: claim, belief: {fault_free: {successes: 8, projects: 10}}, supported_by: E2}
  E2: {type: evidence, evidence: {demands: 2000, failures: 0}}
  Failures:
    type: claim
    combine: {rule: 1oo2, dependence: independent-failures, assuming: A2}
    supported_by: [F1, F2]
  F1: {type: claim, belief: {pfd: 1e-2}}
  F2: {type: claim, belief: {pfd: 2e-2, confidence: 0.9999}}
  Vote:
    type: claim
    combine: {rule: 2oo3, dependence: unknown}
    supported_by: [V1, V2, V3]
    defeated_links: V3
  V1: {type: claim, belief: {pfd: 1e-4}}
  V2: {type: claim, belief: {pfd: 2e-4}}
  V3: {type: claim, belief: {pfd: 3e-4}}
  Limited: {type: claim, belief: {pfd: 1e-6}, claim_limit: 1e-4}
  A1: {type: assumption, confidence: 0.95}
  A2: {type: assumption, confidence: 1}
