# Three tests side by side, and the utilization at which each breaks down.
scenario: { scheduler: { priorities: rm } }
generate: { utilization: 0.75, periods: { uniform: [1000, 100000] } }
vary:
  generate.tasks: { from: 2, to: 16, factor: 2 }
samples: 50
measure: [analyze, breakdown]
tests: [rta, hyperbolic, liu-layland]
