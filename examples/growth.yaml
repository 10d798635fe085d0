# The argument and its target are illustrative. The times between failures are real: John Musa's
# SYS1, from the DACS data set as distributed in Rsrat (MIT licence).
format: 1
title: Software that was fixed as it failed
nodes:
  G1:
    type: goal
    text: The system fails at most five times an hour
    supported_by: [Control, Display]
    target: {rate: 5}
  Control:
    type: goal
    text: The control software, after 136 fixes
    belief: {model: growth, log: musa-sys1.csv}
  Display:
    type: goal
    text: The display software, which began with at most 40 faults
    belief: {model: worst-case-growth, faults: 40, hours: 2000}
