# Threads given by their costs. Undivided, filter makes sensor miss.
# `analyze --test tpj` divides it into parts of three and two threads.
horizon: 80
scheduler: { policy: edf, preemption: none }
tasks:
  - { name: sensor, wcet: 4, period: 10, offset: 1 }
  - { name: filter, threads: 5, wcetByThreads: [3, 5, 6, 7, 8], period: 40 }
  - { name: logger, threads: 3, wcet: 2, growthFactor: 0.5, period: 80 } # costs 2, 3 and 4
