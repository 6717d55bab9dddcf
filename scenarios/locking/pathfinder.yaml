# Unbounded priority inversion in the style of Mars Pathfinder (the times are made up). The weather
# task holds the bus, radio keeps it from running, and the bus task misses its deadline.
# The cure: --set locking.protocol=pip
unit: ms
horizon: 250
locking: { protocol: none }
tasks:
  - name: bus
    period: 125
    deadline: 50
    offset: 5
    priority: 3
    body: [{ compute: 5 }, { lock: pipe }, { compute: 10 }, { unlock: pipe }]
  - { name: radio, period: 250, offset: 12, priority: 2, wcet: 80 }
  - name: weather
    period: 250
    priority: 1
    body: [{ lock: pipe }, { compute: 20 }, { unlock: pipe }, { compute: 10 }]
