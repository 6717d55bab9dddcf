# Under inheritance, high is blocked once on each lock. Under pcp, icpp or srp it is blocked once.
horizon: 40
locking: { protocol: pip }
tasks:
  - name: high
    period: 40
    deadline: 8
    offset: 2
    body: [{ lock: a }, { compute: 1 }, { unlock: a }, { lock: b }, { compute: 1 }, { unlock: b }]
  - name: middle
    period: 40
    deadline: 20
    offset: 1
    body: [{ lock: b }, { compute: 5 }, { unlock: b }]
  - name: low
    period: 40
    body: [{ lock: a }, { compute: 5 }, { unlock: a }]
