# A sequential heap made lock-free: each call copies it, changes the copy and swaps a pointer.
horizon: 20000
objects:
  - { name: timers, algorithm: herlihy-lock-free, type: heap, capacity: 3, initial: [5] }
tasks:
  - name: control
    period: 199
    body:
      - invoke: timers.insert
      - invoke: timers.remove-min
  - name: logger
    period: 397
    body:
      - { invoke: timers.insert, with: 2 }
      - invoke: timers.remove-min
