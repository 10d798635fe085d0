# A driverless vehicle moves to a new city, and carries its record with it. One mile is one demand.
#
# The first city's belief and the claim are those of Zhao et al. (2019). The miles driven and the
# confidence that the new city is no worse are illustrative.

format: 1
title: A vehicle moves to a new city (illustrative)
units: {demand: mile}

nodes:
  NewCity:
    type: goal
    text: In the new city, the vehicle seldom causes a death
    belief: {no_worse_than: FirstCity, confidence: 0.99}
    target:
      claim: {pfd: 1.09e-8, confidence: 0.95}
    in_context_of: [J1]
    supported_by: [FirstCity, SnNew]
  J1:
    type: justification
    text: The vehicle is unchanged, and the new city has slower traffic and milder weather
  SnNew:
    type: solution
    text: Supervised driving in the new city
    evidence: {demands: 25e6, failures: 0}

  FirstCity:
    type: goal
    text: In the first city, the vehicle seldom causes a death
    belief: {pfd: 1.09e-10, confidence: 0.9, floor: 1e-15}
    supported_by: [SnFirst]
  SnFirst:
    type: solution
    text: Service in the first city
    evidence: {demands: 70e6, failures: 0}
