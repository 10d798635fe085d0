# A part that two channels share.
format: 1
nodes:
  Pair:
    type: goal
    combine: {rule: 1oo2, dependence: independent, assuming: Apart}
    supported_by: [Left, Right]
  Left:
    type: goal
    combine: {dependence: independent, assuming: Apart}
    supported_by: [LeftLogic, Sensor]
  Right:
    type: goal
    combine: {dependence: independent, assuming: Apart}
    supported_by: [RightLogic, Sensor]
  LeftLogic: {type: goal, belief: {pfd: 1e-2}}
  RightLogic: {type: goal, belief: {pfd: 2e-2}}
  Sensor: {type: goal, belief: {pfd: 1e-4}}
  Apart: {type: assumption, confidence: 1}
