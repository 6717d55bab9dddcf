# The largest budget that is safe whatever the network brings, with switches and a shared buffer.
unit: us
resolution: 1
horizon: 100ms
locking: { protocol: icpp }
platform:
  overheads: { contextSwitch: 10 }
servers:
  - { name: net, policy: sporadic, budget: max, period: 5ms, chargeSwitches: true }
tasks:
  - name: control
    period: 10ms
    body: [{ compute: 2ms }, { lock: buffer }, { compute: 100 }, { unlock: buffer }]
  - { name: display, wcet: 12ms, period: 40ms }
  - name: packets
    arrivals: { poisson: 1ms }
    server: net
    body: [{ compute: 200 }, { lock: buffer }, { compute: 50 }, { unlock: buffer }]
