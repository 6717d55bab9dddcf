# What cache-related preemption delay costs, under each way of bounding it.
scenario:
  unit: us
  platform: { instructionCache: { sets: 256, reload: 8 } }
generate:
  tasks: 10
  periods: { logUniform: [5ms, 500ms] }
  footprints: { sets: 256, utilization: 10, reuse: [0, 0.3] }
vary:
  generate.utilization: { from: 0.3, to: 0.9, step: 0.1 }
  platform.cacheDelayBound: [ecb-only, ucb-only, ucb-union, ecb-union, combined-multiset]
samples: 20
