# One task works at the right end and another at the left.
horizon: 20000
objects:
  - { name: work, algorithm: linear-deque, capacity: 4, initial: [1] }
tasks:
  - name: owner
    period: 199
    body:
      - invoke: work.push-right
      - invoke: work.pop-right
  - name: thief
    period: 397
    body:
      - invoke: work.pop-left
      - invoke: work.push-left
