# Every layout of a log, and every key that describes one.
format: 1
mission: {hours: 100}
nodes:
  Top: {type: goal, combine: protected, supported_by: [Drive, Brake]}
  Drive: {type: goal, belief: {rate: 1e-2, floor: 1e-5}, supported_by: [Service, Running]}
  Service: {type: solution, evidence: {log: ../logs/service.tsv}}
  Running:
    type: solution
    evidence: {log: ../logs/running.csv, columns: {hours: Time in use, failures: Stops}}
  Brake:
    type: goal
    belief: {pfd: 0.1, floor: 1e-4}
    supported_by: [Outcomes, Batches, Flags, Named, Workbook]
  Outcomes: {type: solution, evidence: {log: ../logs/outcomes.csv}}
  Batches: {type: solution, evidence: {log: ../logs/passed-and-failed.csv}}
  Flags: {type: solution, evidence: {log: ../logs/flags.csv}}
  Named:
    type: solution
    evidence: {log: ../logs/named.csv, columns: {demands: Shots, failures: Misses, id: ""}}
  Workbook:
    type: solution
    evidence:
      log: ../logs/campaign.xlsx
      sheet: Run 2
      columns: {outcome: Trip seen, id: Serial}
      outcomes: {tripped: pass, aborted: fail}
      assuming: Rig
  Rig: {type: assumption, confidence: 0.9}
