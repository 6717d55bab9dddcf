# Table 3 of Johnson and Harathi (1994). Under ics t8 is not proved, and under pcp t2 is not. All are
# when t1 and t2 bypass the locks that the others take.
unit: ms
horizon: 300
locking: { protocol: interruptible-pcp, cutoff: t2 }
functions:
  x: { body: [{ lock: X }, { compute: 1 }, { unlock: X }, { compute: 2 }] }
  y: { body: [{ lock: Y }, { compute: 1 }, { unlock: Y }, { compute: 2 }] }
tasks:
  - { name: t1, period: 25, deadline: 6.5, body: [{ call: x }] }
  - { name: t2, period: 25, deadline: 6.5, body: [{ call: y }] }
  - { name: t3, period: 30, deadline: 15, body: [{ call: x }] }
  - { name: t4, period: 30, deadline: 20, body: [{ call: y }] }
  - { name: t5, period: 30, deadline: 30, body: [{ call: x }] }
  - { name: t6, period: 30, deadline: 30, body: [{ call: y }] }
  - { name: t7, period: 100, deadline: 80, body: [{ call: x }] }
  - { name: t8, period: 100, deadline: 80, body: [{ call: y }] }
