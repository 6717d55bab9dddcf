# Table 1 of Zuberi and Shin (2001). Rate monotonic misses; an EDF queue for the five
# shortest periods is enough. "layers: { search: 2 }" looks for the partition itself.
unit: ms
horizon: 130
scheduler: { policy: csd, layers: [5] }
platform: { preset: emeralds }
tasks:
  - { name: t1, wcet: 1, period: 4 }
  - { name: t2, wcet: 1, period: 5 }
  - { name: t3, wcet: 1, period: 6 }
  - { name: t4, wcet: 1, period: 7 }
  - { name: t5, wcet: 0.5, period: 8 }
  - { name: t6, wcet: 0.5, period: 20 }
  - { name: t7, wcet: 0.5, period: 30 }
  - { name: t8, wcet: 0.5, period: 50 }
  - { name: t9, wcet: 0.5, period: 100 }
  - { name: t10, wcet: 0.5, period: 130 }
