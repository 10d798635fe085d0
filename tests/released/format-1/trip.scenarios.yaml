Diversity is doubted:
  Diverse.confidence: 90%
  S1.combine.beta: 0.1
No credit for diversity:
  S1.combine.dependence: unknown
The tests are set aside:
  Tests.defeated: true
  Primary.belief.claims.1.confidence: 0.9
A longer mission:
  mission.demands: 1,000,000
