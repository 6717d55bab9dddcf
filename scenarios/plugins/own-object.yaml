# A shared object from a module. Its type tells `explore` what the results should be.
horizon: 5000
objects:
  - { name: hits, algorithm: ./cas-counter.js, type: counter }
tasks:
  - { name: fast, period: 7, body: [{ invoke: hits.increment }] }
  - { name: slow, period: 23, body: [{ invoke: hits.increment }, { invoke: hits.read }] }
