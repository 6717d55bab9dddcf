# Real-Time Mach's measured costs, with a protocol for each resource: no preemption for the very
# short section, inheritance for the long one. control gives up on the map after 1.5 ms.
unit: us
horizon: 40ms
platform: { preset: rt-mach }
locking: { protocol: pip }
resources:
  - { name: counter, protocol: npcs }
tasks:
  - name: control
    period: 10ms
    offset: 1500
    body:
      - { lock: map, timeout: 1500 }
      - compute: 400
      - unlock: map
      - lock: counter
      - compute: 20
      - unlock: counter
  - name: planner
    period: 40ms
    body:
      - lock: counter
      - compute: 20
      - unlock: counter
      - lock: map
      - compute: 4ms
      - unlock: map
