# Run it with --allow-plugins. The first job of high evicts low; the second waits for it.
horizon: 20
locking: { protocol: ./evict-or-inherit.js }
tasks:
  - {
      name: high,
      arrivals: [1, 8],
      priority: 2,
      body: [{ lock: s }, { compute: 2 }, { unlock: s }],
    }
  - { name: low, arrivals: [0], priority: 1, body: [{ lock: s }, { compute: 8 }, { unlock: s }] }
