# Illustrative. The tree guesses 1e-5 for the software. This puts a belief and its tests there.
format: 1
title: A software belief in a plant's fault tree
include: [trip.xml]
nodes:
  NoTrip:
    target: {pfd: 1e-5}
  Software:
    belief: {pfd: 1e-4, confidence: 0.9, fault_free: 0.1}
    supported_by: [Tests]
  Tests:
    type: solution
    text: Statistical tests on simulated demands
    evidence: {demands: 5000, failures: 0}
  Independence:
    confidence: 0.999
