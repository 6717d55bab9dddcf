# The set fits on paper, but "logger" misses once the kernel's own time counts.
unit: us
horizon: 12ms
platform:
  overheads: { contextSwitch: 40, schedulerCall: 15, release: 10 }
tasks:
  - { name: current, wcet: 250, period: 1ms }
  - { name: speed, wcet: 900, period: 3ms }
  - { name: logger, wcet: 2200, period: 6ms }
