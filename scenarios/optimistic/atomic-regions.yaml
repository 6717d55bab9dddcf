# Theorem 1 of Manson et al. (2005) is unsafe. It bounds low's response by 108 (--test par-printed),
# but high makes middle redo its region, and low misses its deadline of 120.
horizon: 150
locking: { protocol: par, costs: { restart: 1 } }
tasks:
  - { name: high, period: 100, offset: 39, wcet: 1 }
  - { name: middle, period: 110, body: [{ lock: heap }, { compute: 40 }, { unlock: heap }] }
  - name: low
    period: 120
    body: [{ lock: heap }, { compute: 1 }, { unlock: heap }, { compute: 59 }]
