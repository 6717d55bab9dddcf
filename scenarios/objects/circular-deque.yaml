# The deque wraps round, by converting the free cells of one end into those of the other.
horizon: 20000
objects:
  - { name: work, algorithm: circular-deque, capacity: 2, initial: [1] }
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
