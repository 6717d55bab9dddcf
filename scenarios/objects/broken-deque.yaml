# Without raising the version of a neighbour, a push and a pop at one end both succeed and leave a
# gap among the items.
horizon: 20000
objects:
  - { name: work, algorithm: circular-deque, capacity: 3, initial: [1], variant: no-bump }
tasks:
  - name: owner
    period: 199
    body:
      - invoke: work.pop-right
      - invoke: work.pop-left
  - name: thief
    period: 397
    body:
      - invoke: work.push-right
