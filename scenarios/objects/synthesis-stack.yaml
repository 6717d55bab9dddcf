# Two tasks take buffers from a stack and put new ones back.
horizon: 20000
objects:
  - { name: buffers, algorithm: synthesis-stack, capacity: 4, initial: [1, 2] }
tasks:
  - name: control
    period: 47
    body:
      - invoke: buffers.pop
      - invoke: buffers.push
  - name: logger
    period: 101
    body:
      - invoke: buffers.pop
      - invoke: buffers.push
