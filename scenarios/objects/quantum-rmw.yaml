# A call is preempted at most once, so its retry needs no compare-and-swap. With --set
# scheduler.preemption=full an increment can be lost.
horizon: 20000
scheduler: { preemption: quantum, quantum: 60 }
objects:
  - { name: hits, algorithm: quantum-rmw }
tasks:
  - name: fast
    period: 199
    body:
      - invoke: hits.increment
  - name: medium
    period: 307
    body:
      - invoke: hits.increment
  - name: slow
    period: 397
    body:
      - compute: 59 # the quantum ends inside the call
      - invoke: hits.increment
