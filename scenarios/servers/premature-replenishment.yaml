# POSIX's sporadic server takes more than a periodic task could (Stanovich et al. 2010), and
# "low" ends at 117. With --set servers.soft.policy=sporadic it ends at 99, as analysed.
horizon: 150
servers:
  - { name: soft, policy: sporadic-posix, budget: 20, period: 50, priority: 2 }
tasks:
  - { name: high, wcet: 10, period: 200, offset: 41, priority: 3 }
  - { name: low, wcet: 49, period: 200, deadline: 100, priority: 1 }
  - { name: requests, arrivals: [0, 40, 90], execution: [18, 20, 20], server: soft }
