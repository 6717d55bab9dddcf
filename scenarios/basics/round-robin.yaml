# Two tasks share a priority and take turns of 2. Try withinLevel: fifo, or policy: fifo.
horizon: 20
scheduler: { withinLevel: round-robin, timeSlice: 2 }
tasks:
  - { name: clock, wcet: 1, period: 10, priority: 2 }
  - { name: editor, wcet: 5, period: 20, priority: 1 }
  - { name: compiler, wcet: 7, period: 20, priority: 1 }
