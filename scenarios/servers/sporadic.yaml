# A sporadic server gives button presses 2 ms in every 9, between two hard tasks in priority.
# Any other fixed-priority policy can take its place: --set servers.soft.policy=deferrable
unit: ms
horizon: 60
scheduler: { priorities: rm }
servers:
  - { name: soft, policy: sporadic, budget: 2, period: 9 }
tasks:
  - { name: sensor, wcet: 2, period: 7 }
  - { name: control, wcet: 2, period: 10 }
  - { name: logger, wcet: 6, period: 30 }
  - { name: button, arrivals: [3, 15, 16], execution: [1, 4, 4], server: soft }
