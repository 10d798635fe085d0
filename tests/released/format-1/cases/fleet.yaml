# Fault fixing, over the life of the fleet.
format: 1
nodes:
  Top: {type: goal, supported_by: [Flight, Brakes], target: {rate: 1e-6}}
  Flight:
    type: goal
    belief:
      model: fault-fixing
      faults: 1
      rate: 1e-4
      p_fix: 0.1
      p_accident: 0.001
      fix_months: 3
      fleet: &fleet {units: 5, units_per_month: 10, growth_months: 24, utilisation: 0.6, months: 60}
  Brakes:
    type: goal
    belief:
      model: fault-fixing
      faults: 2
      pfd: 1e-3
      demands_per_hour: 0.5
      p_fix: 0.5
      p_accident: 0.01
      fix_months: 1
      fault_free: 0.3
      fleet: *fleet
