# A model from an installed package.
format: 1
nodes:
  G1:
    type: goal
    belief: {model: halving, size: 0.01}
    supported_by: Sn1
  Sn1: {type: solution, evidence: {demands: 1000, failures: 0}}
