# A process-industry safety function: 2oo3 sensors, a logic solver and 1oo2 valves, against SIL 2.
# The rates are of dangerous failures, as a data sheet gives them. Every figure is illustrative.

format: 1
title: High-pressure trip (illustrative)

nodes:
  G1:
    type: goal
    text: The inlet closes when the vessel's pressure is too high
    target: {sil: 2}
    supported_by: [Sensors, Logic, Valves]

  Sensors:
    type: goal
    text: Two of the three transmitters detect it
    combine: {rule: 2oo3, dependence: identical, assuming: A1, beta: 0.05}
    supported_by: [Transmitter]
  Transmitter:
    type: goal
    text: A transmitter reads high
    belief: {rate: 600 FIT, confidence: 0.9}
    proof_test: {interval: 1 year, repair: 8 h, diagnosed: 0.6}
    supported_by: [Sn1]
  Sn1:
    type: solution
    text: Field history of this model in similar service
    evidence: {years: 400, failures: 0}

  Logic:
    type: goal
    text: The logic solver commands the trip
    belief: {rate: 1000 FIT}
    proof_test: {interval: 3 years, repair: 8 h, diagnosed: 0.99}

  Valves:
    type: goal
    text: One of the two valves closes
    combine: {rule: 1oo2, dependence: identical, assuming: A1, beta: 0.1}
    supported_by: [Valve]
  Valve:
    type: goal
    text: A valve closes and seals
    belief:
      claims:
        - {rate: 0.02 per year, confidence: 0.9}
        - {rate: 0.1 per year, confidence: 1}
    proof_test: {interval: 1 year, repair: 3 days, coverage: 0.9, overhaul: 10 years}

  A1:
    type: assumption
    text: Apart from the stated common causes, redundant devices fail independently
    confidence: 0.99
