# Figure 6.14 of Buttazzo's Hard Real-Time Computing Systems. The server's deadline moves from
# 11 to 19 and 27. With cbs-hard, it would wait for its next period instead, as Linux does.
horizon: 28
scheduler: { policy: edf }
servers:
  - { name: soft, policy: cbs, budget: 3, period: 8 }
tasks:
  - { name: hard, wcet: 4, period: 7 }
  - { name: requests, arrivals: [3, 13], execution: [4, 3], server: soft }
