# Without a contest for the node, two removals of one key both succeed.
horizon: 20000
objects:
  - { name: peers, algorithm: timnat-list, initial: [1], variant: no-ownership }
tasks:
  - name: control
    period: 199
    body:
      - { invoke: peers.remove, with: 1 }
  - name: logger
    period: 397
    body:
      - { invoke: peers.remove, with: 1 }
