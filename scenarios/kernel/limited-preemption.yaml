# One set under every model: set scheduler.preemption to full, none, points, floating,
# threshold or quantum. Each uses its own settings and gives a notice for the others.
horizon: 60
scheduler: { preemption: floating, quantum: 3 }
tasks:
  - { name: urgent, wcet: 1, period: 6, offset: 1, priority: 3 }
  - { name: middle, wcet: 2, period: 12, offset: 2, priority: 2, region: 2 }
  - name: long
    period: 30
    priority: 1
    region: 4
    threshold: middle
    body: [{ compute: 4 }, { point: 1 }, { compute: 4 }, { point: 1 }, { compute: 3 }]
