format: 1
nodes:
  G1:
    type: goal
    belief: {pfd: 1e-3, confidence: 99}
