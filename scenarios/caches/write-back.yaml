# The producer leaves its buffer dirty in the data cache. The control task then starts more slowly
# than it would on an empty cache: each of its misses first writes a line back.
unit: cycles
horizon: 20000
platform:
  dataCache: { sets: 8, ways: 2, lineSize: 16, reload: 20, writeBack: 30 }
tasks:
  - name: control
    period: 5000
    body:
      - read: [0x000, 0x100]
      - compute: 300
  - name: producer
    period: 10000
    body:
      - compute: 1000
      - write: [0x400, 0x500]
