# Two jobs of nearly equal laxity take turns, which EDF would not make them do.
horizon: 20
scheduler: { policy: llf }
tasks:
  - { name: left, wcet: 4, period: 10 }
  - { name: right, wcet: 5, period: 10 }
