# A linked queue. Even the most urgent task may have to move a tail that lags.
horizon: 20000
objects:
  - { name: samples, algorithm: michael-scott-queue }
tasks:
  - name: control
    period: 199
    body:
      - invoke: samples.enqueue
      - invoke: samples.dequeue
  - name: logger
    period: 397
    body:
      - invoke: samples.enqueue
      - invoke: samples.dequeue
