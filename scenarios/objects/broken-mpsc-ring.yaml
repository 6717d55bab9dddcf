# A producer stores its item and only then swaps the end. A late store overwrites the item of the
# producer that preempted it.
horizon: 20000
objects:
  - { name: events, algorithm: mpsc-ring, capacity: 4, variant: store-then-cas }
tasks:
  - name: sensor
    period: 53
    body:
      - invoke: events.enqueue
  - name: button
    period: 109
    body:
      - invoke: events.enqueue
  - name: logger
    period: 107
    body:
      - invoke: events.dequeue
      - invoke: events.dequeue
      - invoke: events.dequeue
