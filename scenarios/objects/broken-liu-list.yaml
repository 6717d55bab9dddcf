# An insertion that ends with a plain write undoes a removal that preempted it.
horizon: 20000
objects:
  - { name: peers, algorithm: liu-lock-free-list, variant: plain-write }
tasks:
  - name: control
    period: 199
    body:
      - { invoke: peers.remove, with: 1 }
      - { invoke: peers.contains, with: 1 }
  - name: logger
    period: 397
    body:
      - { invoke: peers.insert, with: 1 }
      - { invoke: peers.insert, with: 2 }
