# Two tasks take two locks in opposite orders. Inheritance deadlocks; --set locking.protocol=pcp does not.
horizon: 20
locking: { protocol: pip }
tasks:
  - name: high
    period: 20
    offset: 1
    priority: 2
    body: [{ lock: a }, { compute: 1 }, { lock: b }, { compute: 1 }, { unlock: b }, { unlock: a }]
  - name: low
    period: 20
    priority: 1
    body: [{ lock: b }, { compute: 2 }, { lock: a }, { compute: 1 }, { unlock: a }, { unlock: b }]
