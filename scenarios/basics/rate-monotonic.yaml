# Three periodic tasks. The shorter period has the higher priority.
unit: ms
horizon: 60
scheduler: { priorities: rm }
tasks:
  - { name: sensor, wcet: 2, period: 10 }
  - { name: control, wcet: 5, period: 15 }
  - { name: logger, wcet: 9, period: 30 }
