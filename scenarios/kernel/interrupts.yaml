# A timer interrupt releases the control task. A burst of packets is left to a driver thread
# below it. Set interrupts.network.deferred.napi=false to take an interrupt for every packet.
unit: us
horizon: 2ms
interrupts:
  - { name: timer, level: 2, period: 1ms, wcet: 10 }
  - name: network
    arrivals: [100, 150, 200, 250, 300, 350]
    wcet: 20
    capacity: 4 # the ring holds four packets, so two are dropped
    deferred: { as: thread, name: driver, wcet: 80, priority: 2, napi: true }
tasks:
  - { name: control, releasedBy: timer, wcet: 400, deadline: 600, priority: 3 }
  - name: flash
    period: 2ms
    priority: 1
    body:
      - compute: 200
      - { mask: all, body: [{ compute: 100 }] } # the timer waits for this
