# As published, a task turns to its other buffer after every store-conditional. Where a switch
# clears reservations, its next attempt then overwrites the buffer that is in use.
horizon: 20000
platform: { atomics: { reservations: clear-on-switch } }
objects:
  - name: position
    algorithm: moir-large-object
    type: register
    capacity: 2
    blockSize: 1
    variant: as-published
tasks:
  - name: control
    period: 199
    body:
      - invoke: position.read
      - invoke: position.read
  - name: logger
    period: 397
    body:
      - invoke: position.write
      - invoke: position.write
