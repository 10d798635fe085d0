# Numbers laid over arguments that are kept in other tools.
format: 1
title: Pressure relief
include: [../others/relief.gsn.yaml, ../others/alarm.ltac]
nodes:
  G1: {target: {pfd: 5e-2}, supported_by: Alarm, text: The vessel is kept safe, metadata: {issue: B}}
  S1: {combine: {rule: 1oo2, dependence: independent, assuming: A1}}
  A1: {confidence: 0.99}
  G2: {belief: {pfd: 1e-3, confidence: 0.95, fault_free: 0.2}}
  Sn1: {evidence: {log: ../logs/batches.csv}}
  G3: {belief: {pfd: 5e-3}}
  Alarm: {belief: {pfd: 1e-2}}
