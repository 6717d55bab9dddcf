# A queue that a task shares with an interrupt handler, with the Alpha's costs. Try
# --set locking.protocol=mask, or ras; analyze gives the interrupt rate at which masking wins.
unit: cycles
horizon: 20000
platform: { preset: alpha }
locking: { protocol: rollforward }
interrupts:
  - name: network
    period: 4050
    offset: 120
    body: [{ compute: 200 }, { lock: queue }, { compute: 32 }, { unlock: queue }]
tasks:
  - name: consumer
    period: 2000
    body: [{ compute: 100 }, { lock: queue }, { compute: 32 }, { unlock: queue }, { compute: 300 }]
