# Compare-and-swap in place of store-conditional. Two updates bring the old block back to the
# root, so a stale copy is installed and both are lost.
horizon: 20000
objects:
  - { name: hits, algorithm: herlihy-lock-free, type: counter, variant: cas-for-sc }
tasks:
  - name: control
    period: 199
    body:
      - invoke: hits.increment
      - invoke: hits.increment
  - name: logger
    period: 397
    body:
      - invoke: hits.increment
