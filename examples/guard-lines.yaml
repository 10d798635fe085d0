# Four guard lines vote two out of four, on two supplies, beneath a plant-level accident rate.
# Every figure is illustrative.

format: 1
title: Guard lines voting 2oo4 on two supplies (illustrative)
mission: {hours: 262800, demands: 60}   # thirty years

nodes:
  G1:
    type: goal
    text: Loss of feedwater seldom damages the core
    combine: {rule: protected, dependence: independent, assuming: A1}
    target:
      rate: 1e-8
      claim: {rate: 1e-7, confidence: 0.95}
    supported_by: [Feed, Trip]
  A1:
    type: assumption
    text: What causes a loss of feedwater does not also disable the trip
    confidence: 0.99999

  Feed:
    type: goal
    text: Loss of feedwater is infrequent
    subsystem: Feedwater
    belief:
      claims:
        - {rate: 2e-4, confidence: 0.9}
        - {rate: 1e-3, confidence: 1}
      fault_free: 0
      floor: 5e-5
    supported_by: [Sn1]
  Sn1:
    type: solution
    text: Operating history of similar plants
    evidence: {hours: 400000, failures: 52}

  Trip:
    type: goal
    text: At least two guard lines demand a trip
    combine: {rule: 2oo4, dependence: independent, assuming: A2}
    supported_by: [Line1, Line2, Line3, Line4]
  A2:
    type: assumption
    text: The separate sensors and supplies fail independently
    confidence: 0.999

  Line1:
    type: goal
    text: Guard line 1 acts
    combine: &line {rule: series, dependence: independent, assuming: A2}
    supported_by: [Sensor1, SupplyA]
  Line2: {type: goal, text: Guard line 2 acts, combine: *line, supported_by: [Sensor2, SupplyA]}
  Line3: {type: goal, text: Guard line 3 acts, combine: *line, supported_by: [Sensor3, SupplyB]}
  Line4: {type: goal, text: Guard line 4 acts, combine: *line, supported_by: [Sensor4, SupplyB]}

  Sensor1: {type: goal, text: Sensor 1 responds, belief: &sensor {pfd: 2e-3, confidence: 0.999}}
  Sensor2: {type: goal, text: Sensor 2 responds, belief: *sensor}
  Sensor3: {type: goal, text: Sensor 3 responds, belief: *sensor}
  Sensor4: {type: goal, text: Sensor 4 responds, belief: *sensor}
  SupplyA: {type: goal, text: Supply A is available, belief: {pfd: 5e-4}}
  SupplyB: {type: goal, text: Supply B is available, belief: {pfd: 5e-4}}
