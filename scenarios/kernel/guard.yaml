# PURE's guard: the handler runs at once, and only its epilogue waits for the section to end.
# With "mask: all" the interrupt's latency would be 6 instead of 0.
horizon: 20
interrupts:
  - { name: uart, period: 20, offset: 2, wcet: 1, deferred: { as: epilogue, wcet: 3 } }
tasks:
  - { name: writer, period: 20, body: [{ mask: deferred, body: [{ compute: 8 }] }, { compute: 2 }] }
