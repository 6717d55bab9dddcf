# Calls are announced, so the task that preempts applies the preempted call along with its own.
horizon: 20000
objects:
  - { name: hits, algorithm: herlihy-wait-free, type: counter }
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
