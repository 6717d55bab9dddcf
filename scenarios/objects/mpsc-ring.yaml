# Two producers share a ring. A double compare-and-swap fills the slot and moves the end at once.
horizon: 20000
objects:
  - { name: events, algorithm: mpsc-ring, capacity: 4 }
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
