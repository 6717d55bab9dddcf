# EDF meets every deadline at 97% load. With --set scheduler.policy=fp, "slow" misses.
horizon: 35
scheduler: { policy: edf }
tasks:
  - { name: fast, wcet: 2, period: 5 }
  - { name: slow, wcet: 4, period: 7 }
