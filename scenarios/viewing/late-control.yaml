# "control" misses a deadline although the processor is a third idle. "rtosim explain" says why,
# and what helps.
unit: ms
horizon: 40
platform:
  overheads: { contextSwitch: 0.2 }
interrupts:
  - { name: radio, arrivals: [6, 26], wcet: 0.8 }
tasks:
  - name: control
    period: 10
    offset: 2
    priority: 3
    body: [{ compute: 1 }, { lock: bus }, { compute: 1 }, { unlock: bus }]
  - { name: video, period: 20, offset: 4, priority: 2, wcet: 5 }
  - name: logger
    period: 40
    priority: 1
    body: [{ lock: bus }, { compute: 4 }, { unlock: bus }, { compute: 2 }]
