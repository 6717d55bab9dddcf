# PURE’s queue of epilogues needs no masking. Explore it with --interrupts 1 to 4 for 5, 50, 652
# and 9,832 schedules.
horizon: 20000
objects:
  - { name: epilogues, algorithm: pure-queue, initial: [1] }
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
