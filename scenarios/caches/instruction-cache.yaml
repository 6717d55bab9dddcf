# The filter's loop fills the cache. Each preemption by the sensor evicts a quarter of it, and the
# filter reloads those 8 lines. The logger runs through its code once, so it has nothing to lose.
unit: us
horizon: 20ms
platform:
  instructionCache: { sets: 32, ways: 1, lineSize: 32, reload: 2 }
scheduler: { priorities: rm }
tasks:
  - name: sensor
    period: 1ms
    body:
      - { compute: 100, code: [0x1000, 0x1100] }
  - name: filter
    period: 5ms
    body:
      - loop: 40
        body:
          - { compute: 64, code: [0x2000, 0x2400] }
  - name: logger
    period: 20ms
    body:
      - { compute: 3000, code: [0x3000, 0x3800] }
