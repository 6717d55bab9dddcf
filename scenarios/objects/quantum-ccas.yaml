# A compare-and-swap that succeeds only while a version is unchanged, built from the plain one.
horizon: 20000
scheduler: { preemption: quantum, quantum: 60 }
objects:
  - { name: mode, algorithm: quantum-ccas }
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
