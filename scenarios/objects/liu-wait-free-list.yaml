# The same set, in which a call first links the nodes of older calls.
horizon: 20000
objects:
  - { name: peers, algorithm: liu-wait-free-list }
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
