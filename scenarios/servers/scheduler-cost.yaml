# After Búrdalo et al. (2007): what slack stealing spends on its sums can put dual priority ahead.
# Compare servers.soft.policy=dual-priority, and servers.soft.cost.perTerm=0. The costs are made up.
unit: us
resolution: 1
horizon: 2s
servers:
  - name: soft
    policy: slack-approximate
    cost: { base: 2, perTerm: 4 }
tasks:
  - { name: t1, wcet: 500, period: 5ms }
  - { name: t2, wcet: 800, period: 10ms }
  - { name: t3, wcet: 1500, period: 20ms }
  - { name: t4, wcet: 2ms, period: 25ms }
  - { name: t5, wcet: 3ms, period: 40ms }
  - { name: t6, wcet: 4ms, period: 50ms }
  - { name: t7, wcet: 6ms, period: 100ms }
  - { name: t8, wcet: 10ms, period: 200ms }
  - {
      name: requests,
      arrivals: { poisson: 8ms },
      execution: { uniform: [500, 3500] },
      server: soft,
    }
