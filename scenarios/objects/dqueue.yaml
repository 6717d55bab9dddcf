# Producers buffer their items, and the consumer copies those that it needs. Taking a ticket and
# showing it are masked.
horizon: 20000
objects:
  - { name: events, algorithm: dqueue, bufferSize: 1, blockSize: 2 }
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
