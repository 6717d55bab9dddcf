# One look at the toggle can see a result that was never installed. It takes tasks that switch
# back and forth, as under round robin: --mode nested finds nothing.
horizon: 20000
scheduler: { withinLevel: round-robin, timeSlice: 30 }
objects:
  - { name: hits, algorithm: herlihy-wait-free, type: counter, variant: one-toggle-test }
tasks:
  - name: control
    period: 401
    body:
      - invoke: hits.increment
      - invoke: hits.increment
  - name: logger
    period: 401
    body:
      - invoke: hits.increment
