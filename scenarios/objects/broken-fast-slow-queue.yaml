# Without a second look at its request, a slow enqueue appends a node that a helper has already
# appended, and the list becomes a cycle.
horizon: 20000
objects:
  - name: samples
    algorithm: fast-slow-queue
    fastAttempts: 0
    helpingDelay: 0
    variant: no-recheck
tasks:
  - name: control
    period: 199
    body:
      - invoke: samples.enqueue
      - invoke: samples.enqueue
      - invoke: samples.enqueue
  - name: logger
    period: 397
    body:
      - invoke: samples.enqueue
