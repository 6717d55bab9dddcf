# Two tasks replay the same Lackey trace, the second at other addresses, and fight over small caches.
unit: cycles
horizon: 4000
platform:
  instructionCache: { sets: 2, ways: 1, lineSize: 16, reload: 10 }
  dataCache: { sets: 2, ways: 1, lineSize: 16, reload: 10 }
tasks:
  - name: often
    period: 500
    offset: 100
    body:
      - { compute: 30, memoryTrace: sum.lackey }
  - name: seldom
    period: 2000
    body:
      - loop: 10
        body:
          - { compute: 30, memoryTrace: sum.lackey, relocate: 0x10000 }
