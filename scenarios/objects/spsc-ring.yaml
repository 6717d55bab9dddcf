# A handler passes bytes to a task through a ring, with loads and stores alone. A second producer
# is refused on loading.
horizon: 20000
objects:
  - { name: bytes, algorithm: spsc-ring, capacity: 2 }
interrupts:
  - name: uart
    period: 67
    body:
      - invoke: bytes.enqueue
      - invoke: bytes.enqueue
tasks:
  - name: reader
    period: 101
    body:
      - invoke: bytes.dequeue
      - invoke: bytes.dequeue
      - invoke: bytes.dequeue
