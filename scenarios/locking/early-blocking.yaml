# Early blocking can delay a job. j1 finishes at 8, and at 7 with --set locking.earlyBlocking=false,
# because j2 gets into its section sooner. The context switches fall from 9 to 4.
horizon: 12
locking: { protocol: pcp, earlyBlocking: true }
tasks:
  - { name: j1, arrivals: [5], priority: 4, body: [{ lock: s }, { compute: 1 }, { unlock: s }] }
  - { name: j2, arrivals: [3], priority: 3, body: [{ lock: s }, { compute: 3 }, { unlock: s }] }
  - name: j3
    arrivals: [1]
    priority: 2
    body: [{ compute: 2 }, { lock: s }, { compute: 1 }, { unlock: s }]
  - { name: j4, arrivals: [0], priority: 1, body: [{ lock: s }, { compute: 4 }, { unlock: s }] }
