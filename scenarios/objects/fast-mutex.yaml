# Lamport’s mutex of loads and stores. A task that has to wait sleeps; without that, it would spin
# above the holder for ever.
horizon: 20000
objects:
  - { name: hits, algorithm: fast-mutex, type: counter, sleep: 10 }
tasks:
  - name: control
    period: 47
    body:
      - invoke: hits.increment
  - name: logger
    period: 101
    body:
      - invoke: hits.increment
