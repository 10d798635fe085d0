# A growing fleet whose software faults are fixed once they show.
# The parameters are those of the hypothetical example in Bishop (2013), section 4. The targets
# are illustrative.

format: 1
title: Avionics fleet with fault fixing (illustrative)

nodes:
  G1:
    type: goal
    text: The flight software causes no accident in the life of the fleet
    belief:
      model: fault-fixing
      faults: 1
      rate: 1e-4          # dangerous failures an hour, from a year of flight testing
      p_fix: 0.1
      p_accident: 0.001
      fix_months: 3
      fleet: {units_per_month: 10, utilisation: 0.6, months: 60}
    target: {rate: 3e-9, survival: 0.97}
    in_context_of: [C1]
    supported_by: [G2, G3]
  C1:
    type: context
    text: The rate is a mean over the fleet's life. The first users face a higher one.
  G2:
    type: goal
    text: Hazardous incidents are diagnosed and fixed across the fleet
    supported_by: [Sn1]
  Sn1: {type: solution, text: Incident reporting records}
  G3:
    type: goal
    text: Standby systems and the crew stop most failures becoming accidents
    supported_by: [Sn2]
  Sn2: {type: solution, text: Aircraft safety assessment}
