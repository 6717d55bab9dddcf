# Swaps of two words at once, each given as word, old and new value. A call rolls back the one
# that it preempted.
horizon: 20000
scheduler: { preemption: quantum, quantum: 60 }
objects:
  - { name: accounts, algorithm: quantum-mwcas, capacity: 3 }
tasks:
  - name: control
    period: 199
    body:
      - { invoke: accounts.mwcas, with: [1, 0, 5, 2, 0, 5] }
      - { invoke: accounts.read, with: 0 }
  - name: logger
    period: 397
    body:
      - compute: 59 # the quantum ends inside the call
      - { invoke: accounts.mwcas, with: [0, 0, 1, 1, 0, 1] }
      - { invoke: accounts.mwcas, with: [0, 1, 0, 1, 1, 0] }
