# The Synthesis stack as published: its pop swaps the height alone. A pop and a push in between
# restore the height, so the swap succeeds with a stale item.
horizon: 20000
objects:
  - { name: buffers, algorithm: synthesis-stack, variant: single-cas, initial: [1] }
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
