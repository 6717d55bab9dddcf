# Retries under quanta (Anderson, Jain and Jeffay 1998). The first quantum of low ends inside its
# call, high changes the queue, and low pays for one retry.
unit: us
horizon: 12000
scheduler: { preemption: quantum, quantum: 1000 }
locking: { protocol: quantum-retry }
tasks:
  - name: high
    period: 6000
    offset: 500
    body: [{ compute: 400 }, { lock: queue, retry: 96 }, { compute: 180 }, { unlock: queue }]
  - name: low
    period: 12000
    body:
      - compute: 900
      - { lock: queue, retry: 96 }
      - compute: 180
      - unlock: queue
      - compute: 900
