# Numbers, keys and ids as people type them.
Format: 1
TITLE: Spellings
Nodes:
  1.10: {Type: Goal, Combine: Series, Supported_By: [G1.2, no, Power, Times, Share, Comma]}
  G1.2: {type: goal, belief: {pfd: 1e-3, confidence: 99%}, supported_by: [T1, T2, T3, T4]}
  no: {type: goal, belief: {pfd: 1E-03}}
  Power: {type: goal, belief: {pfd: 10^-3}}
  Times: {type: goal, belief: {pfd: 1×10⁻³}}
  Share: {type: goal, belief: {pfd: 0.1%}}
  Comma: {type: goal, belief: {pfd: "0,001"}}
  T1:
    type: solution
    evidence:
      demands: 50,000
      failures: 0
  T2: {type: solution, evidence: {demands: 50 000, failures: 0}}
  T3: {type: solution, evidence: {demands: 5e4, failures: 0}}
  T4: {type: solution, evidence: {demands: 050000, failures: 0}}
