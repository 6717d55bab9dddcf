# DQueue as published. A consumer that preempts a producer between taking a ticket and showing it
# finds nothing to copy, and skips the item.
horizon: 20000
objects:
  - { name: events, algorithm: dqueue, variant: as-published }
tasks:
  - name: logger
    period: 53
    body:
      - invoke: events.dequeue
  - name: sensor
    period: 101
    body:
      - invoke: events.enqueue
  - name: button
    period: 211
    body:
      - invoke: events.enqueue
      - invoke: events.enqueue
