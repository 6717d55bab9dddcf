# Every job of fast restarts slow's sequence, which is longer than the gap between them.
# Under ics it finishes, since fast does not touch the table.
horizon: 40
locking: { protocol: ras }
tasks:
  - { name: fast, period: 5, wcet: 1 }
  - { name: slow, period: 20, body: [{ lock: table }, { compute: 5 }, { unlock: table }] }
