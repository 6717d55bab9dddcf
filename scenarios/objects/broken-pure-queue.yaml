# Without the requeue, an interrupt appends to the item that is leaving, and its own is lost.
horizon: 20000
objects:
  - { name: epilogues, algorithm: pure-queue, initial: [1], variant: no-requeue }
interrupts:
  - name: device
    period: 47
    body:
      - invoke: epilogues.enqueue
tasks:
  - name: guard
    period: 41
    body:
      - invoke: epilogues.dequeue
