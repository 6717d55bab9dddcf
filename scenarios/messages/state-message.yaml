# Two writes fall inside one read. The computed depth of 3 survives that. With
# stateMessages.speed.depth=2, which EMERALDS' formula gives, the read is torn.
horizon: 20
stateMessages:
  - { name: speed, size: 8 }
tasks:
  - {
      name: writer,
      period: 10,
      deadline: 2,
      offset: 1,
      priority: 3,
      body: [{ publish: speed, compute: 1 }],
    }
  - { name: middle, period: 100, offset: 1, wcet: 10, priority: 2 }
  - { name: reader, period: 100, deadline: 15, priority: 1, body: [{ sample: speed, compute: 2 }] }
