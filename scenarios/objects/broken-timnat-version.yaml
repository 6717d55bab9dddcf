# Without versions in the links, a late helper inserts a key whose insertion has already failed.
# Only free switching finds it.
horizon: 20000
scheduler: { withinLevel: round-robin, timeSlice: 30 }
objects:
  - { name: peers, algorithm: timnat-list, variant: no-version }
tasks:
  - name: control
    period: 401
    body:
      - { invoke: peers.insert, with: 1 }
  - name: logger
    period: 401
    body:
      - { invoke: peers.insert, with: 1 }
      - { invoke: peers.remove, with: 1 }
