# "point: cache" costs the blocks that are useful there. Between two runs of one routine that is
# 16 reloads; once the task has moved on to other code it is nothing.
unit: cycles
scheduler: { preemption: points }
platform:
  instructionCache: { sets: 16, lineSize: 32, reload: 10 }
tasks:
  - name: urgent
    period: 2000
    offset: 300
    body:
      - { compute: 200, code: [0x0000, 0x0200] }
  - name: long
    period: 8000
    body:
      - { compute: 500, code: [0x1000, 0x1200] }
      - point: cache
      - { compute: 500, code: [0x1000, 0x1200] }
      - point: cache
      - { compute: 700, code: [0x2000, 0x2200] }
