# A sequential queue in critical sections. Compare protocols with --vary locking.protocol=pip,ics, or
# algorithms with --vary objects.samples.algorithm=locked,herlihy-lock-free,michael-scott-queue.
unit: us
horizon: 20ms
locking: { protocol: pip }
platform: { atomics: { access: 1, cas: 3, sc: 3 } }
objects:
  - { name: samples, algorithm: locked, type: queue, capacity: 16 }
tasks:
  - name: sensor
    period: 199
    body: [{ compute: 20 }, { invoke: samples.enqueue }]
  - name: filter
    period: 797
    body:
      - loop: 4
        body: [{ invoke: samples.dequeue }, { compute: 55 }]
