# Figure 1 of Naji, Abbaspour, Brandner and Jan (2018), preempted once inside C. The run moves 8
# blocks; with --set platform.stackCache.mechanism=full it moves 14.
horizon: 40
platform:
  stackCache: { size: 4, spill: 1, fill: 1, mechanism: optimized }
functions:
  A: { frame: 2, body: [{ call: B }] }
  B: { frame: 1, body: [{ call: C }, { call: D }] }
  C: { frame: 1, body: [{ compute: 2 }] }
  D: { frame: 4, body: [{ compute: 1 }] }
tasks:
  - { name: high, period: 40, offset: 1, priority: 2, wcet: 1 }
  - { name: low, period: 40, priority: 1, body: [{ call: A }] }
