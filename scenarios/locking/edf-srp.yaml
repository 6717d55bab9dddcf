# The stack resource policy under EDF: sensor waits before it starts, and never once it has.
horizon: 30
scheduler: { policy: edf }
locking: { protocol: srp }
tasks:
  - name: sensor
    period: 10
    offset: 1
    body: [{ compute: 1 }, { lock: buffer }, { compute: 1 }, { unlock: buffer }]
  - { name: filter, period: 15, offset: 2, wcet: 3 }
  - { name: logger, period: 30, body: [{ lock: buffer }, { compute: 5 }, { unlock: buffer }] }
