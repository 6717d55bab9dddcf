# A queue in blocks of two words. A call copies only the blocks that it writes.
horizon: 20000
objects:
  - {
      name: samples,
      algorithm: moir-large-object,
      type: queue,
      capacity: 6,
      blockSize: 2,
      initial: [1],
    }
tasks:
  - name: control
    period: 199
    body:
      - invoke: samples.enqueue
  - name: logger
    period: 397
    body:
      - invoke: samples.dequeue
      - invoke: samples.dequeue
