# Tasks that are known only by the cache sets of their useful and evicting blocks. Compare the
# bounds with --set platform.cacheDelayBound=ecb-only, ucb-only, ucb-union and ecb-union.
platform:
  instructionCache: { sets: 16, reload: 1 }
tasks:
  - { name: fast, period: 50, wcet: 8, blocks: { evicting: [[0, 8]] } }
  - { name: medium, period: 200, wcet: 45, blocks: { useful: [[2, 8]], evicting: [[2, 12]] } }
  - { name: slow, period: 400, wcet: 150, blocks: { useful: [7, [10, 14]], evicting: [[6, 16]] } }
