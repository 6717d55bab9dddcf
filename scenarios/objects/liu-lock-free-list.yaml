# An unordered set. A call puts a node at the head, and then looks for its key behind it.
horizon: 20000
objects:
  - { name: peers, algorithm: liu-lock-free-list }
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
