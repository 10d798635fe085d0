# Numbers laid over an untouched gsn2x argument, with evidence counted from a log.
# Every figure is illustrative.

format: 1
title: Pressure relief (illustrative)
include: argument.gsn.yaml

nodes:                # an entry with no type adds its keys to the included node
  G1: {target: {pfd: 1e-5}}
  S1: {combine: {rule: 1oo2, dependence: independent, assuming: A1}}
  A1: {confidence: 0.99}
  G2: {belief: {pfd: 1e-3, confidence: 0.95, fault_free: 0.2}}
  Sn1: {evidence: {log: rig-tests.csv}}
  G3: {belief: {pfd: 5e-3}}
