# Without the consistency counters, a copy can come from a block that is being reused.
horizon: 20000
objects:
  - name: position
    algorithm: herlihy-lock-free
    type: register
    capacity: 2
    variant: no-counters
tasks:
  - name: control
    period: 199
    body:
      - invoke: position.write
      - invoke: position.write
  - name: logger
    period: 397
    body:
      - invoke: position.read
