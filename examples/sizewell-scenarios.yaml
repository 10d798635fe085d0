# A regulator's questions about sizewell.yaml. Every figure is illustrative.

Before the testing:
  Sn5.defeated: true

Less sure of the software:
  PPS.belief.claims.0.confidence: 0.3
  PPS.belief.claims.1.confidence: 0.9

The first requirement:
  PPS.target.claim.pfd: 1e-4

One failure in testing:
  Sn5.evidence.failures: 1

Diversity is doubted:
  A2.confidence: 0.9

No credit for diversity:
  S1.combine.dependence: unknown
