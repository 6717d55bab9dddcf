# Without a validation after each read, the sequential code runs on blocks that are being reused.
horizon: 20000
objects:
  - name: position
    algorithm: moir-large-object
    type: register
    capacity: 2
    variant: no-validation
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
