# The task of figure 2 in Bertogna et al. (2011), below one that tolerates a wait of 8.
# --test select-points keeps points 1 and 5; --test select-points-greedy keeps 4, and fails.
scheduler: { preemption: points }
tasks:
  - { name: sensor, wcet: 2, period: 10 }
  - name: filter
    period: 18
    body:
      - compute: 2
      - point: 1
      - compute: 2
      - point: 2
      - compute: 2
      - point: 3
      - compute: 1
      - point: 3
      - compute: 2
      - point: 1
      - compute: 3
