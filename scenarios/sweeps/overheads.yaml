# One system and no generator: how dear may a context switch be?
scenario: ../kernel/overheads.yaml
vary:
  platform.overheads.contextSwitch: { from: 0us, to: 50us, step: 5us }
measure: [analyze, simulate]
columns:
  bound: analyze.tasks.logger.responseBound
  worst: simulate.tasks.logger.maxResponse
plots:
  response: { x: platform.overheads.contextSwitch, y: [bound, worst] }
