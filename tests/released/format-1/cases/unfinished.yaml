# A valid case with a warning, and a target that is not met.
format: 1
nodes:
  Top: {type: goal, supported_by: [Done, Open], target: {pfd: 1e-2}}
  Done: {type: goal, belief: {pfd: 1e-3}}
  Open: {type: goal, undeveloped: true}
