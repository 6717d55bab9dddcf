# The conditional compare-and-swap as published. A call that fails at once leaves the tag of the
# preempted one, which then succeeds under a version that has gone.
horizon: 20000
scheduler: { preemption: quantum, quantum: 60 }
objects:
  - { name: mode, algorithm: quantum-ccas, variant: as-published }
tasks:
  - name: control
    period: 199
    body:
      - { invoke: mode.set-version, with: 1 }
      - { invoke: mode.ccas, with: [1, 1, 2] }
  - name: logger
    period: 397
    body:
      - compute: 59 # the quantum ends inside the call
      - { invoke: mode.ccas, with: [0, 0, 1] }
